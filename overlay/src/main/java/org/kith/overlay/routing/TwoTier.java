package org.kith.overlay.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.ImmutableSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.Link;
import org.kith.overlay.ring.LinkTable;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Ring;

/**
 * The two-tier paper's routing (sections 2.3 to 2.5): Kleinberg's small world between clusters, which are Kith's
 * domains, and Chord's {@link Fingers} within each.
 *
 * <p>The short contacts are a bridge into each of the two adjacent clusters. The long contacts lie in other clusters,
 * drawn with a probability of 1/d. Every contact has a backup in its cluster, which takes over when it is lost.
 * Backups never shorten a route, since the paper measures without them: the key's position has no say in the choice
 * between a contact and its backup, and the bridges that reach past the adjacent clusters are not routed over.
 */
record TwoTier(int longContacts) implements RoutingScheme {
    static final String NAME = "two-tier";

    /** The middle of the paper's range. */
    static final int USUAL_CONTACTS = 3;

    private static final int MOST_CONTACTS = 100;

    /** A draw that hits a cluster with a contact is repeated, but a small ring may have no other. */
    private static final int DRAWS = 4;

    /** Nearer than this many clusters, a draw would hit a short contact's. */
    private static final double NEAREST = 1.5;

    TwoTier {
        if (longContacts < 0 || longContacts > MOST_CONTACTS) {
            throw new KithException("--long-contacts must be from 0 to " + MOST_CONTACTS + ", not " + longContacts);
        }
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public CompletableFuture<RoutingTables> build(Prober prober) {
        return draw(prober, new LinkedHashMap<>(), DRAWS)
                .thenCombine(Fingers.build(prober), (far, fingers) -> new RoutingTables(fingers, LinkTable.of(far), 0));
    }

    /** Fills {@code found} with a contact and its backup for each of enough clusters, and keeps those that answer. */
    private CompletableFuture<List<Link>> draw(Prober prober, Map<Long, List<Peer>> found, int drawsLeft) {
        LeafSet leafSet = prober.routes().leafSet();
        Set<Long> covered =
                ImmutableSet.of(leafSet.self().domain(), leafSet.adjacentDomain(true), leafSet.adjacentDomain(false));
        if (leafSet.bridges().peers().stream()
                .allMatch(bridge -> covered.contains(bridge.id().domain()))) {
            return completedFuture(List.of());
        }
        if (found.size() == longContacts || drawsLeft == 0) {
            return prober.measure(found.values().stream().flatMap(List::stream).toList());
        }
        List<Id> keys = Stream.generate(() -> harmonicKey(leafSet, prober.random()))
                .limit(longContacts - found.size())
                .toList();
        return prober.locate(keys, false).thenCompose(sightings -> {
            for (Prober.Sighting sighting : sightings) {
                long cluster = sighting.owner().id().domain();
                if (!covered.contains(cluster)) {
                    found.putIfAbsent(cluster, sighting.nearest(2));
                }
            }
            return draw(prober, found, drawsLeft - 1);
        });
    }

    /** A key d clusters away in either direction. The node reckons a cluster's width from the four nearest ones. */
    private static Id harmonicKey(LeafSet leafSet, RandomGenerator random) {
        long own = leafSet.self().domain();
        long secondAhead = leafSet.bridges().domainAfter(leafSet.adjacentDomain(true), true);
        long secondBehind = leafSet.bridges().domainAfter(leafSet.adjacentDomain(false), false);
        double width = (Ring.share(secondAhead - own) + Ring.share(own - secondBehind)) / 4;
        double nearest = Math.min(NEAREST * width, 0.25);
        double away = nearest * StrictMath.pow(0.5 / nearest, random.nextDouble());
        return new Id(own + Ring.length(random.nextBoolean() ? away : -away), random.nextLong());
    }

    @Override
    public Peer within(Routes routes, long position) {
        return Fingers.next(routes, position);
    }

    @Override
    public Peer across(Routes routes, Id key, int hops) {
        LeafSet leafSet = routes.leafSet();
        long ahead = leafSet.adjacentDomain(true);
        long behind = leafSet.adjacentDomain(false);
        long adjacent = Ring.closer(behind, ahead, key.domain()) ? behind : ahead;
        long ownPosition = routes.self().position();
        LinkTable far = routes.tables().far();
        int contact = far.nearest(key.domain(), ownPosition);
        return contact >= 0 && Ring.closer(far.domain(contact), adjacent, key.domain())
                ? far.peer(contact)
                : leafSet.bridges().peer(leafSet.bridges().nearestIn(adjacent, ownPosition));
    }
}
