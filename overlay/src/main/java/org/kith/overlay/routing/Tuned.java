package org.kith.overlay.routing;

import java.util.concurrent.CompletableFuture;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.LinkTable;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Ring;

/**
 * Routing that reaches a domain's thousand nodes in two hops and most of a hundred such domains in three.
 *
 * <p>The near table is a {@link Window}; the far table is a {@link Sector}. Where a node's sector starts and where its
 * links land both follow from its id, and its length comes with each ping. So a node knows its neighbours' far tables
 * without holding them, and sends a message to the neighbour whose link lands nearest to the key.
 */
record Tuned(TableSizes sizes) implements RoutingScheme {
    static final String NAME = "tuned";

    /** What a neighbour said of its sector may be out of date. After this many hops only sure progress is made. */
    private static final int LOOK_AHEAD_HOPS = 6;

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public CompletableFuture<RoutingTables> build(Prober prober) {
        CompletableFuture<Window.Found> window = new Window(prober, sizes.near()).find();
        CompletableFuture<Sector.Found> sector =
                new Sector(prober, sizes.freeFar(), Window.choices(sizes.near())).find();
        return window.thenCompose(near -> sector.thenCompose(far -> choose(prober, near, far)));
    }

    private CompletableFuture<RoutingTables> choose(Prober prober, Window.Found near, Sector.Found far) {
        LeafSet leafSet = prober.routes().leafSet();
        long domain = leafSet.self().domain();
        Coverage coverage = new Coverage(leafSet.self(), far.reach(), near.share());
        leafSet.peers().forEach(coverage::add);
        TableSlots nearPlaces = new TableSlots(
                near.places(), peer -> peer.id().domain() == domain && !leafSet.contains(peer), coverage);
        TableSlots farPlaces =
                new TableSlots(far.places(), peer -> peer.id().domain() != domain && !leafSet.contains(peer), coverage);
        return nearPlaces
                .fill(prober, sizes.near())
                .thenCombine(
                        farPlaces.fill(prober, sizes.freeFar()),
                        (nearTable, farTable) -> new RoutingTables(nearTable, farTable, far.reach()));
    }

    @Override
    public Peer across(Routes routes, Id key, int hops) {
        Peer nearest = routes.nearestAcross(key);
        long distance = Ring.distance(nearest.id().domain(), key.domain());
        RoutingTables tables = routes.tables();
        if (distance == 0
                || hops >= LOOK_AHEAD_HOPS
                || Sector.distance(routes.self().position(), tables.reach(), key.domain()) == 0) {
            return nearest;
        }
        LookAhead best = new LookAhead(key, nearest, distance, Window.sureRadius(routes, sizes.near()));
        best.consider(tables.near());
        best.consider(tables.far());
        best.guess(routes.leafSet().leaves(), tables.reach());
        best.guess(routes.leafSet().bridges(), tables.reach());
        return best.peer;
    }

    /** The best first hop so far: by how near its sector is, then by how near it lands, then by its round trip. */
    private static final class LookAhead {
        private final Id key;
        private final long radius;
        private Peer peer;
        private long distance;
        private long miss = -1;
        private int micros;

        /** Any landing within the radius of the key leaves one hop to go, so those count as equal. */
        LookAhead(Id key, Peer nearest, long distance, long radius) {
            this.key = key;
            this.peer = nearest;
            this.distance = distance;
            this.radius = radius;
        }

        void consider(LinkTable table) {
            for (int i = 0; i < table.size(); i++) {
                long itsDistance = Sector.distance(table.position(i), table.reach(i), key.domain());
                int order = Long.compareUnsigned(itsDistance, distance);
                if (order > 0) {
                    continue;
                }
                long itsMiss = miss(table.position(i));
                if (order < 0 || itsMiss < miss || (itsMiss == miss && table.micros(i) < micros)) {
                    peer = table.peer(i);
                    distance = itsDistance;
                    miss = itsMiss;
                    micros = table.micros(i);
                }
            }
        }

        /**
         * The leaf set's members do not say how long their sectors are, so the node's own length stands in. A guess is
         * only taken where it would save a hop: if it is wrong, the next node looks ahead afresh and little is lost.
         */
        void guess(LinkTable table, long reach) {
            long likelyInside = radius + radius / 2;
            long likelyOutside = 2 * radius;
            for (int i = 0; i < table.size() && (distance != 0 || miss > likelyOutside); i++) {
                long itsMiss = miss(table.position(i));
                if (itsMiss <= likelyInside && Sector.distance(table.position(i), reach, key.domain()) == 0) {
                    peer = table.peer(i);
                    distance = 0;
                    miss = itsMiss;
                }
            }
        }

        /** Halved, as the radius is, so that it is never negative. */
        private long miss(long position) {
            return Math.max(radius, Ring.distance(Sector.landing(position), key.position()) >>> 1);
        }
    }
}
