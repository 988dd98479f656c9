package org.kith.overlay.rpc;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.collect.ImmutableMap;
import com.google.protobuf.ByteString;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Cost;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Answers;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Route;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.rpc.TaskMessages.Reply;
import org.kith.overlay.rpc.TaskMessages.Request;
import org.kith.overlay.rpc.TaskMessages.Usage;
import org.kith.overlay.wire.Payload;

/**
 * One node's part in a search. What its errands cost and lack comes back with their answers and adds up here, so the
 * asker's job has the totals. To stop a job stops its errands, and theirs. On the node's thread, unless said otherwise.
 */
public final class Job {
    private static final class Shared {
        final Set<String> gaps = Collections.synchronizedSet(new LinkedHashSet<>(0));
        final AtomicLong visited = new AtomicLong();
        final Map<Long, Peer> underWay = new LinkedHashMap<>(0);
        boolean stopped;
    }

    private final OverlayNode node;
    private final TaskServer own;
    private final Meter meter;
    private final Meter upkeep;
    private final Shared shared;

    Job(OverlayNode node, TaskServer own, Meter meter, Meter upkeep) {
        this(node, own, meter, upkeep, new Shared());
    }

    private Job(OverlayNode node, TaskServer own, Meter meter, Meter upkeep, Shared shared) {
        this.node = node;
        this.own = own;
        this.meter = meter;
        this.upkeep = upkeep;
        this.shared = shared;
    }

    /** The same job, for work that later searches profit from. Its cost is kept apart. */
    public Job asUpkeep() {
        return new Job(node, own, upkeep, upkeep, shared);
    }

    /** Says why the answer may lack something. From any thread. */
    public void gap(String why) {
        shared.gaps.add(why);
    }

    /** From any thread. */
    public List<String> gaps() {
        return List.copyOf(shared.gaps);
    }

    /** Counts entities that a knowledge base has looked at. From any thread. */
    public void visit(long entities) {
        shared.visited.addAndGet(entities);
    }

    /** From any thread. */
    public long visited() {
        return shared.visited.get();
    }

    Usage bill() {
        return new Usage(meter.cost(0), upkeep.cost(0), visited(), gaps());
    }

    /** Asks the owners of keys. */
    public <Q, A> CompletableFuture<Answers<A>> ask(Service<Q, A> service, List<Question<Q>> questions) {
        return shared.stopped ? stopped() : node.ask(service, questions, meter);
    }

    /** Asks the owner of one key, and fails without an answer. */
    public <Q, A> CompletableFuture<A> ask(Id key, Service<Q, A> service, Q question) {
        return ask(service, List.of(Question.about(key, question)))
                .thenApply(answers -> answers.orThrow().get(0).content());
    }

    public CompletableFuture<Peer> ownerOf(Id key) {
        return shared.stopped ? stopped() : node.route(key, meter).thenApply(Route::owner);
    }

    /** Fails with a {@link KithException} if the peer refuses or falls silent. */
    public <Q, A> CompletableFuture<A> send(Peer to, RemoteTask<Q, A> kind, Q question) {
        // Random, so that it differs from the numbers that this node gave before a restart. No outcome depends on it.
        long task = ThreadLocalRandom.current().nextLong() | 1;
        var sending = new Sending<>(to, task, kind, meter.hops() + (isSelf(to) ? 0 : 1));
        shared.underWay.put(task, to);
        sending.request(Payload.of(kind.question(), question));
        return sending.result.whenComplete((answer, failure) -> shared.underWay.remove(task));
    }

    public void stop() {
        shared.stopped = true;
        ImmutableMap.copyOf(shared.underWay)
                .forEach((task, peer) -> Futures.then(
                        call(peer, new Request(task, TaskMessages.STOP, null, 0), meter), done -> {}, silent -> {}));
        shared.underWay.clear();
    }

    private boolean isSelf(Peer peer) {
        return peer.id().equals(node.identity().id());
    }

    private CompletableFuture<Reply> call(Peer to, Request request, Meter charged) {
        return isSelf(to)
                ? node.onNode(() -> own.handle(request))
                : node.call(to, TaskMessages.SERVICE, request, charged);
    }

    private static <T> CompletableFuture<T> stopped() {
        return failedFuture(new KithException("the search was stopped"));
    }

    /** One errand, from its first request to the last piece of its answer. */
    private final class Sending<A> {
        final CompletableFuture<A> result = new CompletableFuture<>();
        private final Peer to;
        private final long task;
        private final RemoteTask<?, A> kind;
        private final int hops;
        private ByteString pieces = ByteString.EMPTY;

        Sending(Peer to, long task, RemoteTask<?, A> kind, int hops) {
            this.to = to;
            this.task = task;
            this.kind = kind;
            this.hops = hops;
        }

        void request(@Nullable Payload question) {
            Meter charged = new Meter();
            CompletableFuture<Reply> reply = shared.stopped
                    ? stopped()
                    : call(to, new Request(task, kind.id(), question, pieces.size()), charged);
            Futures.then(
                    reply.whenComplete((any, failure) -> add(meter, hops, charged.cost(0)))
                            .thenApply(this::receive),
                    done -> {},
                    result::completeExceptionally);
        }

        private boolean receive(Reply reply) {
            pieces = pieces.concat(reply.piece());
            Usage bill = reply.bill();
            if (bill == null || pieces.size() < reply.total()) {
                request(null);
                return false;
            }
            add(meter, hops + bill.cost().hops(), bill.cost());
            add(upkeep, bill.upkeep().hops(), bill.upkeep());
            visit(bill.visited());
            bill.gaps().forEach(Job.this::gap);
            Payload whole = reply.whole();
            return result.complete(
                    whole != null ? whole.open(kind.answer()) : kind.answer().decode(pieces.toByteArray()));
        }

        private static void add(Meter to, int chain, Cost cost) {
            to.add(chain, cost.messages(), cost.bytes());
        }
    }
}
