package org.kith.overlay.node;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.routing.Prober;
import org.kith.overlay.routing.Routes;
import org.kith.overlay.routing.RoutingTables;
import org.kith.overlay.state.NodeStore;
import org.kith.overlay.transport.Host;

/** A node's periodic work: checks its leaf set member by member, improves its tables, and saves both. */
final class Upkeep {
    /** The tables are rebuilt after one tick for each link, so their upkeep costs the same whatever their size. */
    private static final int FEWEST_TICKS_PER_ROUND = 8;

    /** How often it looks for one of the neighbours that it has lost. */
    private static final int TICKS_PER_SEARCH = 4;

    /** The other checks are pings, at a third of the price. */
    private static final int TICKS_PER_GREETING = 5;

    private final Host host;
    private final Settings settings;
    private final Membership membership;
    private final MessageProber prober;
    private final RingMerge ringMerge;
    private final @Nullable NodeStore store;
    private CompletableFuture<Boolean> round = completedFuture(true);
    private @Nullable Routes saved;
    private volatile OptionalDouble rate = OptionalDouble.empty();
    private int ticks;
    private int ticksToRound;
    private boolean early;

    Upkeep(
            Host host,
            Settings settings,
            Membership membership,
            MessageProber prober,
            RingMerge ringMerge,
            @Nullable NodeStore store) {
        this.host = host;
        this.settings = settings;
        this.membership = membership;
        this.prober = prober;
        this.ringMerge = ringMerge;
        this.store = store;
    }

    /** Builds rough tables and starts the clock. The first whole round comes early. */
    CompletableFuture<Boolean> start() {
        planTick();
        round = build(prober.inHaste(), 4);
        return round;
    }

    /** Ticks are uneven, so that nodes which started together do not work in step. */
    private void planTick() {
        host.schedule((long) (settings.upkeep().toNanos() * prober.random().nextDouble(0.5, 1.5)), this::tick);
    }

    private void tick() {
        if (membership.hasLeft()) {
            return;
        }
        planTick();
        List<Peer> peers = membership.routes().leafSet().peers();
        if (!peers.isEmpty()) {
            // The order slips by one now and then, so that every member gets its turn at a greeting.
            Peer next = peers.get(Math.floorMod(ticks + ticks / (TICKS_PER_GREETING * peers.size()), peers.size()));
            if (ticks % TICKS_PER_GREETING == 0) {
                membership.greet(List.of(next));
            } else {
                membership.ping(next);
            }
        }
        if (++ticks % TICKS_PER_SEARCH == 0) {
            Futures.detach(ringMerge.lookForOne());
        }
        if (--ticksToRound <= -postponement() && round.isDone()) {
            Futures.detach(refresh());
            if (!membership.missing().isEmpty()) {
                Futures.detach(ringMerge.askAbroad());
            }
        }
        Futures.detach(save());
    }

    /** While links break all the time, a first round that comes early is soon wasted. */
    private int postponement() {
        return early && membership.isSuspicious()
                ? 2 * meanTicksPerRound(membership.routes().tables()) / 3
                : 0;
    }

    /** One whole round, after any that is under way. */
    CompletableFuture<Boolean> refresh() {
        round = round.handle((done, failure) -> true).thenCompose(done -> {
            long before = membership.greetingBytes();
            membership.greet(membership.routes().leafSet().peers());
            return membership.quiet().thenCompose(quiet -> buildAndReckon(membership.greetingBytes() - before));
        });
        return round;
    }

    OptionalDouble rate() {
        return rate;
    }

    private CompletableFuture<Boolean> buildAndReckon(long greetingBytes) {
        long before = prober.meter().cost(0).bytes();
        return build(prober, 1).thenApply(built -> {
            Routes routes = membership.routes();
            long roundBytes = greetingBytes + (prober.meter().cost(0).bytes() - before);
            double greeting = (double) greetingBytes
                    / Math.max(1, routes.leafSet().peers().size());
            double ping = routes.leafSet().peers().isEmpty()
                    ? 0
                    : Protocol.pingBytes(
                            routes.self(), host.address(), routes.tables().reach());
            double checkBytes = (greeting + (TICKS_PER_GREETING - 1) * ping) / TICKS_PER_GREETING;
            double tickBytes = checkBytes + (double) roundBytes / meanTicksPerRound(routes.tables());
            rate = OptionalDouble.of(tickBytes * 1e9 / settings.upkeep().toNanos());
            return built;
        });
    }

    private static int meanTicksPerRound(RoutingTables tables) {
        return FEWEST_TICKS_PER_ROUND + tables.near().size() + tables.far().size();
    }

    private CompletableFuture<Boolean> build(Prober by, int sooner) {
        return settings.scheme().build(by).thenCompose(tables -> {
            membership.adoptNew(tables);
            early = sooner > 1;
            int mean = meanTicksPerRound(tables);
            ticksToRound = prober.random().nextInt(3 * mean / 4, 5 * mean / 4) / sooner;
            return save();
        });
    }

    @SuppressWarnings("ReferenceEquality") // Routes are replaced only when they change.
    private CompletableFuture<Boolean> save() {
        Routes routes = membership.routes();
        NodeStore target = store;
        if (target == null || routes == saved) {
            return completedFuture(true);
        }
        saved = routes;
        return host.work(() -> {
            target.save(routes);
            return true;
        });
    }
}
