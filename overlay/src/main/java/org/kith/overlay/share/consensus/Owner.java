package org.kith.overlay.share.consensus;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.ring.Span;
import org.kith.overlay.share.Presumption;
import org.kith.overlay.share.Trouble;
import org.kith.overlay.share.protocol.Ballot;
import org.kith.overlay.share.protocol.Configuration;
import org.kith.overlay.share.protocol.Region;
import org.kith.overlay.share.protocol.ShareCalls;
import org.kith.overlay.share.protocol.ShareMessages.Proposal;
import org.kith.overlay.share.protocol.ShareMessages.RegionBallot;
import org.kith.overlay.share.replication.Replica;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a node the leader for the keys that routing gives it. Whenever its epoch no longer fits its keys or its
 * neighbours, it starts a reconfiguration. This is where failover is decided and timed. On the node's thread.
 */
public final class Owner {
    private static final Logger LOG = LoggerFactory.getLogger(Owner.class);

    /** Failed attempts are repeated after pauses that double, from a twentieth of a timeout to about 25 timeouts. */
    private static final int MOST_DOUBLINGS = 9;

    /** How often one attempt starts over, because it found a later epoch or lost a race. */
    private static final int TRIES = 6;

    /**
     * An epoch that rests on an operator's presumption skips so many rounds. It then outranks any that the nodes
     * presumed dead may start, should they wake up together.
     */
    private static final long LEAP = 1 << 20;

    private final ShareCalls calls;
    private final OverlayNode node;
    private final Replica replica;
    private final int replicas;
    private final Set<Long> restored = new HashSet<>(0);

    private @Nullable LeaderState leader;
    private Region stuck = Region.NONE;
    private Trouble trouble = Trouble.CHANGING;
    private CompletableFuture<Boolean> attempt = completedFuture(true);
    private CompletableFuture<Boolean> change = new CompletableFuture<>();
    private long round;
    private long plans;
    private long notBefore;
    private int failures;

    /** A node that has restarted gives its neighbours time to do so too, unless it is asked something. */
    public Owner(ShareCalls calls, Replica replica, boolean restarted) {
        this.calls = calls;
        this.replica = replica;
        node = calls.node();
        replicas = node.settings().replicas();
        notBefore = calls.now() + (restarted ? 5 * timeout() : 0);
        node.onLeafSetChange(() -> {
            stuck = Region.NONE;
            failures = 0;
            LeaderState held = leader;
            if (held != null && !held.suits(configuration(), node.routes().leafSet())) {
                held.end();
            }
            review();
        });
    }

    private long timeout() {
        return node.settings().timeout().toNanos();
    }

    public Region owned() {
        return node.cell().map(Region::of).orElse(Region.NONE);
    }

    private Configuration configuration() {
        return Configuration.around(calls.self(), node.routes().leafSet(), replicas);
    }

    public @Nullable LeaderState leader() {
        return leader;
    }

    private boolean holds(Region keys) {
        LeaderState held = leader;
        return keys.isEmpty()
                || (held != null
                        && held.suits(configuration(), node.routes().leafSet())
                        && keys.minus(held.region()).isEmpty()
                        && held.losses().stream()
                                .noneMatch(
                                        loss -> restored.contains(loss.ballot().name())));
    }

    /** Why the node does not answer for all of its keys, or does not have all their replicas. */
    public Optional<Trouble> trouble() {
        if (!stuck.isEmpty() || !holds(owned())) {
            return Optional.of(stuck.isEmpty() ? Trouble.CHANGING : trouble);
        }
        return leader == null || leader.losses().isEmpty() ? Optional.empty() : Optional.of(Trouble.RESTORING);
    }

    /** Whether the last attempt has found that these keys cannot be had. */
    public boolean isStuck(Span span) {
        return stuck.meets(Region.of(span));
    }

    /** Completes when there is a new epoch, or an attempt has ended without one. */
    public CompletableFuture<Boolean> nextChange() {
        CompletableFuture<Boolean> next = change;
        if (attempt.isDone()) {
            Futures.detach(attempt(TakeoverPolicy.USUAL));
        }
        return next;
    }

    /** Finds out whether the epoch is still the latest, by renewing its lease. Never fails. */
    public CompletableFuture<Boolean> confirm() {
        return leader == null ? completedFuture(false) : leader.renew().exceptionally(lapsed -> false);
    }

    public void restored(long loss) {
        restored.add(loss);
    }

    /**
     * Plans an attempt if one is needed. The random pause lets a burst of changes end, and separates two competing
     * nodes.
     */
    private void review() {
        if (!attempt.isDone() || holds(owned())) {
            return;
        }
        long pause = (timeout() / 20) << Math.min(failures, MOST_DOUBLINGS);
        long wait = Math.max(jitter(pause), notBefore - calls.now());
        long plan = ++plans;
        node.host().schedule(wait, () -> {
            if (plan == plans && attempt.isDone()) {
                Futures.detach(attempt(TakeoverPolicy.USUAL));
            }
        });
    }

    private long jitter(long nanos) {
        return nanos / 2 + Math.floorMod(HashCommon.mix(calls.self().id().position() + plans++), nanos);
    }

    /** Tries now, after any attempt that is under way. Never fails. */
    public CompletableFuture<Boolean> attempt(TakeoverPolicy policy) {
        notBefore = calls.now();
        CompletableFuture<Boolean> earlier = attempt;
        CompletableFuture<Boolean> mine = new CompletableFuture<>();
        attempt = mine;
        Futures.detach(
                earlier.thenCompose(done -> pursue(policy, List.of(), false, 1)).whenComplete((done, failure) -> {
                    failures = holds(owned()) ? 0 : failures + 1;
                    if (failures == 0) {
                        calls.forgetLocations();
                    }
                    mine.complete(true);
                    announce();
                    review();
                }));
        return mine;
    }

    private void announce() {
        CompletableFuture<Boolean> over = change;
        change = new CompletableFuture<>();
        over.complete(true);
    }

    /**
     * First reads the acceptors' state without asking for promises, so that a hopeless attempt fences nobody off. An
     * operator's presumption is used only after a search has shown that no node knows a later epoch.
     */
    private CompletableFuture<Boolean> pursue(
            TakeoverPolicy policy, List<Proposal> hints, boolean searched, int tries) {
        Region owned = owned();
        if (holds(owned)) {
            stuck = Region.NONE;
            return completedFuture(true);
        }
        TakeoverPolicy now = searched ? policy : TakeoverPolicy.USUAL;
        return PreparePhase.run(calls, new RegionBallot(owned, Ballot.NONE), configuration(), hints)
                .thenCompose(prepared -> {
                    Region takeable = now.keysToTake(prepared).within(owned());
                    Region rest = owned.minus(now.keysToTake(prepared));
                    return take(takeable, now, prepared).thenCompose(taken -> {
                        if (rest.isEmpty() || searched) {
                            return giveUp(rest, now.trouble(prepared));
                        }
                        return EpochSearch.run(calls, rest, prepared).thenCompose(news -> {
                            if (!news.isEmpty()) {
                                return tries < TRIES ? pursue(policy, news, false, tries + 1) : completedFuture(false);
                            }
                            return policy.equals(now)
                                    ? giveUp(rest, now.trouble(prepared))
                                    : pursue(policy, prepared.epochs(), true, tries);
                        });
                    });
                })
                .exceptionallyCompose(failure -> {
                    if (!(Futures.cause(failure) instanceof KithException)) {
                        return failedFuture(failure);
                    }
                    LOG.debug("{} could not start an epoch: {}", node.identity().name(), failure.getMessage());
                    return tries >= TRIES
                            ? completedFuture(false)
                            : calls.after(jitter((timeout() / 40) << tries))
                                    .thenCompose(paused -> pursue(policy, hints, false, tries + 1));
                });
    }

    private CompletableFuture<Boolean> giveUp(Region keys, @Nullable Trouble why) {
        stuck = keys.within(owned());
        trouble = why == null ? Trouble.CHANGING : why;
        return completedFuture(keys.isEmpty());
    }

    private CompletableFuture<Boolean> take(Region keys, TakeoverPolicy policy, PreparePhase prepared) {
        if (holds(keys)) {
            return completedFuture(true);
        }
        Configuration configuration = configuration();
        if (configuration.count(prepared.present().keySet())
                < configuration.members().size()) {
            throw new KithException("a neighbour has not answered");
        }
        round = Math.max(round, prepared.highest().round()) + (policy.presumption() == Presumption.NONE ? 1 : LEAP);
        Ballot ballot = new Ballot(round, calls.self().id().position());
        Reconfiguration reconfiguration = new Reconfiguration(
                calls, new RegionBallot(keys, ballot), configuration, replicas, policy, Set.copyOf(restored));
        endLeadership();
        return reconfiguration.run(prepared.epochs(), () -> leader = null).thenApply(done -> {
            LeaderState begun = new LeaderState(calls, replica, reconfiguration, this::review);
            leader = begun;
            var unused = begun.renew();
            stuck = stuck.minus(keys);
            announce();
            return true;
        });
    }

    private void endLeadership() {
        if (leader != null) {
            leader.end();
        }
    }
}
