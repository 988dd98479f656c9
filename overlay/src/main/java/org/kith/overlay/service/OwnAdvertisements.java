package org.kith.overlay.service;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.ring.Id;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The advertisements that a peer keeps alive. They are also stored under the peer's own id, a key that it owns whenever
 * it runs, so that it finds them again after a restart without asking anyone. For the node's thread only.
 */
final class OwnAdvertisements {
    private static final Logger LOG = LoggerFactory.getLogger(OwnAdvertisements.class);

    /** So one renewal may fail without harm. */
    private static final int RENEWALS_PER_LIFETIME = 3;

    private static final class Held {
        final AdvertisementLease notice;

        /** A change waits for this, or a late renewal would undo it. */
        CompletableFuture<?> renewal = completedFuture(true);

        Held(AdvertisementLease notice) {
            this.notice = notice;
        }
    }

    private final Services services;
    private final Map<AdvertisementLease.Title, Held> held = new LinkedHashMap<>();
    private @Nullable CompletableFuture<?> recalled;

    OwnAdvertisements(Services services) {
        this.services = services;
    }

    /** Completes once the advertisements from before a restart are held again. */
    CompletableFuture<?> recall() {
        if (recalled == null || recalled.isCompletedExceptionally()) {
            recalled = store(new RendezvousStore.Recall(), new Meter())
                    .thenAccept(outcome ->
                            ((RendezvousStore.Recalled) outcome).notices().forEach(notice -> renew(hold(notice))));
        }
        return recalled;
    }

    void resume() {
        long pause = services.node().settings().upkeep().toNanos();
        Futures.then(recall(), done -> {}, failure -> services.node().host().schedule(pause, this::resume));
    }

    boolean holds(AdvertisementLease.Title title) {
        return held.containsKey(title);
    }

    List<AdvertisementLease.Title> titles() {
        return List.copyOf(held.keySet());
    }

    boolean isMember(Group group) {
        return group.equals(Group.WORLD)
                || group.equals(Group.of(services.self().domain()))
                || holds(AdvertisementLease.Title.membership(group));
    }

    void requireMember(Group group) {
        if (!isMember(group)) {
            throw new KithException(services.self().name() + " is not in the group " + group
                    + (group.isMade() ? "; join it first" : ""));
        }
    }

    /** Publishes an advertisement, and renews it from then on. */
    CompletableFuture<Boolean> keep(AdvertisementLease notice, Meter meter) {
        Held before = held.get(notice.title());
        return (before == null ? completedFuture(true) : before.renewal)
                .thenCompose(quiet -> post(notice, meter))
                .thenCompose(posted -> {
                    plan(hold(notice));
                    return store(new RendezvousStore.Keep(notice), meter);
                })
                .thenApply(stored -> true);
    }

    /** Publishes an advertisement for one lifetime. */
    CompletableFuture<Boolean> postOnce(AdvertisementLease notice, Meter meter) {
        return release(notice.title(), meter).thenCompose(released -> post(notice, meter));
    }

    /** Stops renewing an advertisement, which stays until it expires. */
    CompletableFuture<?> release(AdvertisementLease.Title title, Meter meter) {
        Held before = held.remove(title);
        return before == null
                ? completedFuture(true)
                : before.renewal.thenCompose(quiet -> store(new RendezvousStore.Forget(title), meter));
    }

    /** Says whether there was such an advertisement. */
    CompletableFuture<Boolean> withdraw(AdvertisementLease.Title title, Meter meter) {
        boolean wasHeld = holds(title);
        var remove = new RendezvousStore.Remove(title.kind(), title.name(), id());
        return release(title, meter)
                .thenCompose(released -> services.order(services.keyOf(title.group()), remove, meter))
                .thenApply(outcome -> wasHeld || ((RendezvousStore.Done) outcome).found());
    }

    private Held hold(AdvertisementLease notice) {
        var kept = new Held(notice);
        held.put(notice.title(), kept);
        return kept;
    }

    private void plan(Held kept) {
        long lifetime = Duration.ofMillis(kept.notice.lifetimeMillis()).toNanos();
        services.node().host().schedule(lifetime / RENEWALS_PER_LIFETIME, () -> renew(kept));
    }

    private void renew(Held kept) {
        AdvertisementLease.Title title = kept.notice.title();
        if (!kept.equals(held.get(title))) {
            return;
        }
        plan(kept);
        if (kept.renewal.isDone()) {
            kept.renewal = offer(kept.notice, true, new Meter())
                    .thenCompose(outcome -> outcome instanceof RendezvousStore.Conflict && held.remove(title, kept)
                            ? store(new RendezvousStore.Forget(title), new Meter())
                            : completedFuture(outcome))
                    .exceptionally(failure -> {
                        LOG.debug("Could not renew {}", title, failure);
                        return new RendezvousStore.Done(false);
                    });
        }
    }

    private CompletableFuture<Boolean> post(AdvertisementLease notice, Meter meter) {
        notice.advertisement().check();
        return offer(notice, false, meter).thenApply(outcome -> {
            if (outcome instanceof RendezvousStore.Conflict conflict) {
                throw new KithException(conflict.why() + "; use that type, or another name");
            }
            return true;
        });
    }

    private CompletableFuture<RendezvousStore.Outcome> offer(AdvertisementLease notice, boolean renewal, Meter meter) {
        var post = new RendezvousStore.Post(notice.advertisement(), services.self(), notice.lifetimeMillis(), renewal);
        return services.order(services.keyOf(notice.group()), post, meter);
    }

    private CompletableFuture<RendezvousStore.Outcome> store(RendezvousStore.Order order, Meter meter) {
        return services.order(id(), order, meter);
    }

    private Id id() {
        return services.node().identity().id();
    }
}
