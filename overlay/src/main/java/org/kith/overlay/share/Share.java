package org.kith.overlay.share;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.base.Preconditions;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.kith.overlay.Futures;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Delivery;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Cell;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Span;
import org.kith.overlay.share.consensus.Acceptor;
import org.kith.overlay.share.consensus.Housekeeping;
import org.kith.overlay.share.consensus.LeaderState;
import org.kith.overlay.share.consensus.Owner;
import org.kith.overlay.share.consensus.TakeoverPolicy;
import org.kith.overlay.share.protocol.Ballot;
import org.kith.overlay.share.protocol.Region;
import org.kith.overlay.share.protocol.ShareCalls;
import org.kith.overlay.share.protocol.ShareMessages;
import org.kith.overlay.share.protocol.ShareMessages.Loss;
import org.kith.overlay.share.protocol.ShareMessages.RegionBallot;
import org.kith.overlay.share.protocol.ShareMessages.SearchReply;
import org.kith.overlay.share.replication.RangeComparison;
import org.kith.overlay.share.replication.Replica;

/**
 * One node's share of the overlay's records: those of its own keys, and its copies of its neighbours'. Made before the
 * node starts, and closed after it. Its methods may be called from any thread.
 */
public final class Share implements AutoCloseable {

    /**
     * A question that has waited through so many epochs, or failed attempts to start one, is refused; its asker tries
     * again.
     */
    private static final int MOST_WAITS = 4;

    /**
     * How a node stands with its keys.
     *
     * @param trouble empty when it answers for them all, and they have all their replicas
     * @param replicas the nodes that hold them, itself first
     * @param losses names the events in which keys that are {@link Trouble#RESTORING} were lost
     */
    public record Standing(Optional<Trouble> trouble, List<Peer> replicas, Set<Long> losses) {}

    private final OverlayNode node;
    private final ShareStore store;
    private final Acceptor acceptor;
    private final Owner keyOwner;
    private final Housekeeping housekeeping;

    /** It closes the store with itself. */
    public Share(OverlayNode node, ShareStore store) {
        this.node = node;
        this.store = store;
        long starts = store.start();
        node.firstFencingToken(starts << Integer.SIZE);
        ShareCalls calls = new ShareCalls(node);
        Replica replica = new Replica(store);
        acceptor = new Acceptor(
                node.peer().id(), replica, calls::now, LeaderState.leaseNanos(node.settings()), starts > 0);
        keyOwner = new Owner(calls, replica, starts > 0);
        housekeeping = new Housekeeping(calls, acceptor, keyOwner);
        acceptor.serve(calls);
        replica.serve(calls);
        node.serveKeys(ShareMessages.SEARCH, questions -> {
            LeafSet own = node.routes().leafSet();
            return node.host()
                    .work(() -> questions.stream()
                            .map(question -> new SearchReply(
                                    acceptor.regionStates(question.content().region()),
                                    own.adjacentDomain(false),
                                    own.adjacentDomain(true)))
                            .toList());
        });
    }

    /** Must be called on a node that is about to found an overlay, whose keys then all start here. */
    public void found() {
        acceptor.found(node.peer());
    }

    /**
     * Answers questions from the records, off the node's thread. What the handler writes is durable on every replica
     * before the answers go out. Questions about keys whose records are not all here are refused, never answered in
     * part. The handler may be run more than once for a question.
     */
    public <Q, A> void serve(Service<Q, A> service, BiFunction<Records, List<Question<Q>>, List<A>> handler) {
        node.serveKeys(
                service,
                (delivery, questions) ->
                        answer(questions, false, delivery, records -> handler.apply(records, questions), 0));
    }

    /** As {@link #serve}, but also for keys that are {@link Trouble#RESTORING}: for the writes that restore them. */
    public <Q, A> void serveWhileRestoring(
            Service<Q, A> service, BiFunction<Records, List<Question<Q>>, List<A>> handler) {
        node.serveKeys(
                service,
                (delivery, questions) ->
                        answer(questions, true, delivery, records -> handler.apply(records, questions), 0));
    }

    private <Q, T> CompletableFuture<T> answer(
            List<Question<Q>> questions, boolean restoring, Delivery delivery, Function<Records, T> work, int waits) {
        Supplier<CompletableFuture<T>> later = () -> waits == MOST_WAITS
                ? failedFuture(refusal(Trouble.CHANGING))
                : keyOwner.nextChange().thenCompose(changed -> answer(questions, restoring, delivery, work, waits + 1));
        LeaderState leader = keyOwner.leader();
        for (Question<Q> question : questions) {
            Span span = question.span();
            if (leader == null || !leader.region().contains(span)) {
                boolean hopeless = keyOwner.isStuck(span) || !keyOwner.owned().contains(span);
                return hopeless ? failedFuture(refusal(keyOwner.trouble().orElse(Trouble.CHANGING))) : later.get();
            }
            for (Loss loss : leader.losses()) {
                if (!restoring && loss.region().meets(Region.of(span))) {
                    return failedFuture(refusal(Trouble.RESTORING));
                }
            }
        }
        return requireNonNull(leader).run(work, delivery).exceptionallyCompose(failure -> {
            if (!(Futures.cause(failure) instanceof LeaderState.EpochEnded)) {
                return failedFuture(failure);
            }
            if (!leader.equals(keyOwner.leader()) && waits < MOST_WAITS) {
                return answer(questions, restoring, delivery, work, waits + 1);
            }
            leader.end();
            return keyOwner.isStuck(questions.get(0).span())
                    ? failedFuture(refusal(keyOwner.trouble().orElse(Trouble.CHANGING)))
                    : later.get();
        });
    }

    private KithException refusal(Trouble trouble) {
        return new KithException(trouble.describe(node.identity().name()));
    }

    /** Reads all the records on this node, copies included, for reports. */
    public <T> CompletableFuture<T> inspect(Function<Records, T> reader) {
        return node.host().work(() -> reader.apply(Records.readOnly(store.records(Region.ALL))));
    }

    /** A hash of the records that this node has of some keys, for checkers that compare replicas. */
    @Internal
    public CompletableFuture<Long> fingerprint(Cell keys) {
        return node.host()
                .work(() -> new RangeComparison(
                                store.records(Region.of(keys)), new RegionBallot(Region.of(keys), Ballot.NONE))
                        .fingerprint());
    }

    public CompletableFuture<Standing> standing() {
        return node.onNode(() -> completedFuture(standingNow()));
    }

    private Standing standingNow() {
        LeaderState leader = keyOwner.leader();
        return new Standing(
                keyOwner.trouble(),
                leader == null ? List.of() : leader.replicas(),
                leader == null
                        ? Set.of()
                        : ImmutableSet.copyOf(Lists.transform(
                                leader.losses(), loss -> loss.ballot().name())));
    }

    /**
     * Does now what the node would in time: takes its keys over, fills their replicas, and drops outdated copies.
     *
     * @param afresh whether keys that have {@link Trouble#NO_COPY} start again from nothing. That gives up any copies
     *     that are only down, so it is for when all who wrote them can write them again.
     */
    public CompletableFuture<Standing> settle(Presumption presumption, boolean afresh) {
        return node.onNode(() -> keyOwner.confirm()
                .thenCompose(confirmed -> keyOwner.attempt(new TakeoverPolicy(presumption, afresh)))
                .thenCompose(done -> housekeeping.tidy())
                .thenApply(done -> standingNow()));
    }

    /** Says that all that was lost in one of the {@linkplain Standing#losses losses} has been written again since. */
    public CompletableFuture<?> restored(long loss) {
        return node.onNode(() -> {
            keyOwner.restored(loss);
            return keyOwner.attempt(TakeoverPolicy.USUAL);
        });
    }

    /** For a node that has left: completes when others have taken over all its records and duties. */
    public CompletableFuture<?> handedOver() {
        return node.onNode(() -> {
            Preconditions.checkState(node.cell().isEmpty(), "the node has not left");
            return housekeeping.awaitRelease(0);
        });
    }

    @Override
    public void close() {
        store.close();
    }
}
