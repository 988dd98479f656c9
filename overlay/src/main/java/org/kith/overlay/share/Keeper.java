package org.kith.overlay.share;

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
import org.kith.overlay.share.Messages.Keys;
import org.kith.overlay.share.Messages.Proposal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a node in charge of the keys that it owns. Whenever its term no longer fits its keys or its neighbours, for
 * whatever reason, it claims the next. On the node's thread.
 */
final class Keeper {
    private static final Logger LOG = LoggerFactory.getLogger(Keeper.class);

    /** Failed attempts are repeated after pauses that double, from a twentieth of a timeout to about 25 timeouts. */
    private static final int MOST_DOUBLINGS = 9;

    /** How often one attempt goes round again, because it found news or lost a race. */
    private static final int TRIES = 6;

    /** A term on an operator's word outranks those that the presumed dead may start, should they wake up together. */
    private static final long LEAP = 1 << 20;

    private final Links links;
    private final OverlayNode node;
    private final Replica replica;
    private final int replicas;
    private final Set<Long> restored = new HashSet<>(0);

    private @Nullable Tenure tenure;
    private Region stuck = Region.NONE;
    private Trouble trouble = Trouble.CHANGING;
    private CompletableFuture<Boolean> attempt = completedFuture(true);
    private CompletableFuture<Boolean> change = new CompletableFuture<>();
    private long round;
    private long plans;
    private long notBefore;
    private int failures;

    /** A node that has restarted gives its neighbours time to do so too, unless it is asked something. */
    Keeper(Links links, Replica replica, boolean restarted) {
        this.links = links;
        this.replica = replica;
        node = links.node();
        replicas = node.settings().replicas();
        notBefore = links.now() + (restarted ? 5 * timeout() : 0);
        node.onLeafSetChange(() -> {
            stuck = Region.NONE;
            failures = 0;
            Tenure held = tenure;
            if (held != null && !held.suits(council(), node.routes().leafSet())) {
                held.end();
            }
            review();
        });
    }

    private long timeout() {
        return node.settings().timeout().toNanos();
    }

    Region owned() {
        return node.cell().map(Region::of).orElse(Region.NONE);
    }

    private Council council() {
        return Council.around(links.self(), node.routes().leafSet(), replicas);
    }

    @Nullable
    Tenure tenure() {
        return tenure;
    }

    private boolean holds(Region keys) {
        Tenure held = tenure;
        return keys.isEmpty()
                || (held != null
                        && held.suits(council(), node.routes().leafSet())
                        && keys.minus(held.region()).isEmpty()
                        && held.losses().stream()
                                .noneMatch(
                                        loss -> restored.contains(loss.ballot().name())));
    }

    /** Why the node does not answer for all of its keys, or does not have all their replicas. */
    Optional<Trouble> trouble() {
        if (!stuck.isEmpty() || !holds(owned())) {
            return Optional.of(stuck.isEmpty() ? Trouble.CHANGING : trouble);
        }
        return tenure == null || tenure.losses().isEmpty() ? Optional.empty() : Optional.of(Trouble.RESTORING);
    }

    /** Whether the last attempt has found that these keys cannot be had. */
    boolean isStuck(Span span) {
        return stuck.meets(Region.of(span));
    }

    /** Completes when there is a new term, or an attempt has ended without one. */
    CompletableFuture<Boolean> nextChange() {
        CompletableFuture<Boolean> next = change;
        if (attempt.isDone()) {
            Futures.detach(attempt(Mandate.USUAL));
        }
        return next;
    }

    /** Finds out whether the term still stands. Never fails. */
    CompletableFuture<Boolean> confirm() {
        return tenure == null ? completedFuture(false) : tenure.renew().exceptionally(lapsed -> false);
    }

    void restored(long loss) {
        restored.add(loss);
    }

    /** The pause lets a burst of changes end, and parts two nodes that are in a race. */
    private void review() {
        if (!attempt.isDone() || holds(owned())) {
            return;
        }
        long pause = (timeout() / 20) << Math.min(failures, MOST_DOUBLINGS);
        long wait = Math.max(jitter(pause), notBefore - links.now());
        long plan = ++plans;
        node.host().schedule(wait, () -> {
            if (plan == plans && attempt.isDone()) {
                Futures.detach(attempt(Mandate.USUAL));
            }
        });
    }

    private long jitter(long nanos) {
        return nanos / 2 + Math.floorMod(HashCommon.mix(links.self().id().position() + plans++), nanos);
    }

    /** Tries now, after any attempt that is under way. Never fails. */
    CompletableFuture<Boolean> attempt(Mandate mandate) {
        notBefore = links.now();
        CompletableFuture<Boolean> earlier = attempt;
        CompletableFuture<Boolean> mine = new CompletableFuture<>();
        attempt = mine;
        Futures.detach(earlier.thenCompose(done -> pursue(mandate, List.of(), false, 1))
                .whenComplete((done, failure) -> {
                    failures = holds(owned()) ? 0 : failures + 1;
                    if (failures == 0) {
                        links.forgetSightings();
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
     * Looks before it asks for any promise, so that a hopeless claim disturbs nobody. The mandate counts only once a
     * search has shown that nobody knows more.
     */
    private CompletableFuture<Boolean> pursue(Mandate mandate, List<Proposal> hints, boolean searched, int tries) {
        Region owned = owned();
        if (holds(owned)) {
            stuck = Region.NONE;
            return completedFuture(true);
        }
        Mandate now = searched ? mandate : Mandate.USUAL;
        return Canvass.run(links, new Keys(owned, Ballot.NONE), council(), hints)
                .thenCompose(canvass -> {
                    Region takeable = now.keysToTake(canvass).within(owned());
                    Region rest = owned.minus(now.keysToTake(canvass));
                    return take(takeable, now, canvass).thenCompose(taken -> {
                        if (rest.isEmpty() || searched) {
                            return giveUp(rest, now.trouble(canvass));
                        }
                        return Search.run(links, rest, canvass).thenCompose(news -> {
                            if (!news.isEmpty()) {
                                return tries < TRIES ? pursue(mandate, news, false, tries + 1) : completedFuture(false);
                            }
                            return mandate.equals(now)
                                    ? giveUp(rest, now.trouble(canvass))
                                    : pursue(mandate, canvass.terms(), true, tries);
                        });
                    });
                })
                .exceptionallyCompose(failure -> {
                    if (!(Futures.cause(failure) instanceof KithException)) {
                        return failedFuture(failure);
                    }
                    LOG.debug("{} could not start a term: {}", node.identity().name(), failure.getMessage());
                    return tries >= TRIES
                            ? completedFuture(false)
                            : links.after(jitter((timeout() / 40) << tries))
                                    .thenCompose(paused -> pursue(mandate, hints, false, tries + 1));
                });
    }

    private CompletableFuture<Boolean> giveUp(Region keys, @Nullable Trouble why) {
        stuck = keys.within(owned());
        trouble = why == null ? Trouble.CHANGING : why;
        return completedFuture(keys.isEmpty());
    }

    private CompletableFuture<Boolean> take(Region keys, Mandate mandate, Canvass canvass) {
        if (holds(keys)) {
            return completedFuture(true);
        }
        Council council = council();
        if (council.count(canvass.present().keySet()) < council.members().size()) {
            throw new KithException("a neighbour has not answered");
        }
        round = Math.max(round, canvass.highest().round()) + (mandate.presumption() == Presumption.NONE ? 1 : LEAP);
        Ballot ballot = new Ballot(round, links.self().id().position());
        Claim claim = new Claim(links, new Keys(keys, ballot), council, replicas, mandate, Set.copyOf(restored));
        endTenure();
        return claim.run(canvass.terms(), () -> tenure = null).thenApply(done -> {
            Tenure begun = new Tenure(links, replica, claim, this::review);
            tenure = begun;
            var unused = begun.renew();
            stuck = stuck.minus(keys);
            announce();
            return true;
        });
    }

    private void endTenure() {
        if (tenure != null) {
            tenure.end();
        }
    }
}
