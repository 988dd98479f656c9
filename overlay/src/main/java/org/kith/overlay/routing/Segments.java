package org.kith.overlay.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.Internal;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.Link;
import org.kith.overlay.ring.LinkTable;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.routing.Prober.Sighting;

/**
 * The small-world paper's routing (section 5). Each table is cut into segments that a {@link Distribution} gives their
 * shares. Within a segment any node will do, so the one with the shortest round trip is kept.
 */
@Internal
public record Segments(TableSizes sizes, Distribution near, Distribution far) implements RoutingScheme {
    public static final String NAME = "segments";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public CompletableFuture<RoutingTables> build(Prober prober) {
        return new Search(prober, true, near, sizes.near())
                .run()
                .thenCombine(
                        new Search(prober, false, far, sizes.freeFar()).run(), (n, f) -> new RoutingTables(n, f, 0));
    }

    /** One round of improving one table: its links compete with the owners of as many random points. */
    private record Search(Prober prober, boolean isNear, Distribution distribution, int size) {
        CompletableFuture<LinkTable> run() {
            LeafSet leafSet = prober.routes().leafSet();
            if ((isNear ? leafSet.leaves() : leafSet.bridges()).size() == 0) {
                return completedFuture(LinkTable.EMPTY);
            }
            return prober.locate(randomKeys(), !isNear)
                    .thenCompose(sightings -> prober.measure(candidates(sightings)))
                    .thenApply(this::choose);
        }

        private List<Id> randomKeys() {
            Id self = prober.routes().self();
            int[] quotas = distribution.quotas(size);
            List<Id> keys = new ArrayList<>(size);
            for (int segment = 0; segment < quotas.length; segment++) {
                for (int i = 0; i < quotas[segment]; i++) {
                    long point = distribution.randomPoint(place(self), segment, prober.random());
                    keys.add(
                            isNear
                                    ? new Id(self.domain(), point)
                                    : new Id(point, prober.random().nextLong()));
                }
            }
            return keys;
        }

        /** A point whose owner is already a candidate gives one of the owner's leaves, so small rings fill too. */
        private Set<Peer> candidates(List<Sighting> sightings) {
            RoutingTables tables = prober.routes().tables();
            Set<Peer> candidates = new LinkedHashSet<>((isNear ? tables.near() : tables.far()).peers());
            for (Sighting sighting : sightings) {
                if (!(fits(sighting.owner()) && candidates.add(sighting.owner()))) {
                    sighting.around().stream()
                            .filter(peer -> fits(peer) && !candidates.contains(peer))
                            .findFirst()
                            .ifPresent(candidates::add);
                }
            }
            return candidates;
        }

        private boolean fits(Peer peer) {
            Routes routes = prober.routes();
            return (peer.id().domain() == routes.self().domain()) == isNear
                    && !peer.id().equals(routes.self())
                    && !routes.leafSet().contains(peer);
        }

        /**
         * Fastest first. Places that a segment cannot fill go to the others, and a second link into one domain comes
         * only after the first links into all the rest.
         */
        private LinkTable choose(List<Link> measured) {
            List<Link> fastestFirst = new ArrayList<>(measured);
            fastestFirst.removeIf(link -> !fits(link.peer()));
            fastestFirst.sort(Comparator.comparingInt(Link::micros));
            long centre = place(prober.routes().self());
            int[] room = distribution.quotas(size);
            LongSet taken = new LongOpenHashSet();
            List<Link> chosen = new ArrayList<>();
            List<Link> overQuota = new ArrayList<>();
            List<Link> repeats = new ArrayList<>();
            for (Link link : fastestFirst) {
                long place = place(link.peer().id());
                if (!taken.add(place)) {
                    repeats.add(link);
                } else {
                    (room[distribution.segment(centre, place)]-- > 0 ? chosen : overQuota).add(link);
                }
            }
            chosen.addAll(overQuota);
            chosen.addAll(repeats);
            return LinkTable.of(chosen.subList(0, Math.min(size, chosen.size())));
        }

        /** Where an id lies on the ring that this table divides. */
        private long place(Id id) {
            return isNear ? id.position() : id.domain();
        }
    }
}
