package org.kith.overlay.routing;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Ring;

/**
 * Finds the places of {@link Tuned}'s far table: one link into each of a run of consecutive domains, all landing at one position.
 * With fewer domains than links, the rest are spaced evenly over each. With so many domains that the neighbours'
 * sectors leave gaps, a few links at growing distances cross those.
 */
final class Sector {
    /** The candidates for each place, and the length of its sector on the ring of domains. */
    record Found(List<List<Peer>> places, long reach) {}

    private static final long WHOLE_RING = -1;

    /** No gap between the sectors of a hundred neighbours is likely to be wider than twice this share of the ring. */
    private static final double FARTHEST_FINGER = 1.0 / 64;

    private final Prober prober;
    private final int size;
    private final int choices;
    private final Id self;
    private final long landing;

    /** The peers heard of in each domain, by the domain's distance clockwise from the sector's first. */
    private final NavigableMap<Long, List<Peer>> heard = new TreeMap<>(Long::compareUnsigned);

    private final List<Long> domains = new ArrayList<>();
    private long first;

    Sector(Prober prober, int size, int choices) {
        this.choices = choices;
        this.prober = prober;
        this.size = size;
        self = prober.routes().self();
        landing = landing(self.position());
    }

    /** Where on the ring of domains the sector of the node at a position starts. */
    static long start(long position) {
        return HashCommon.murmurHash3(position);
    }

    /** The position at which the far links of the node at a position land. */
    static long landing(long position) {
        return HashCommon.murmurHash3(~position);
    }

    /** How far a domain lies outside the sector of the node at a position, as an unsigned number. */
    static long distance(long position, long reach, long domain) {
        long offset = domain - start(position);
        if (reach == 0) {
            return WHOLE_RING;
        }
        if (Long.compareUnsigned(offset, reach) <= 0) {
            return 0;
        }
        return Long.compareUnsigned(offset - reach, -offset) < 0 ? offset - reach : -offset;
    }

    CompletableFuture<Found> find() {
        Found none = new Found(List.of(), 0);
        if (size == 0 || prober.routes().leafSet().bridges().size() == 0) {
            return completedFuture(none);
        }
        return prober.locate(List.of(new Id(start(self.position()), landing)), true)
                .thenCompose(sightings -> {
                    if (sightings.isEmpty()) {
                        return completedFuture(none);
                    }
                    Peer owner = sightings.get(0).owner();
                    first = owner.id().domain();
                    return walk(owner, sightings.get(0).around());
                });
    }

    /** Crosses from bridge to bridge. Bridges keep the position, and the visited node's leaves correct any drift. */
    private CompletableFuture<Found> walk(Peer visited, List<Peer> around) {
        long domain = visited.id().domain();
        hear(visited);
        for (Peer peer : around) {
            if (Long.compareUnsigned(peer.id().domain() - first, domain - first) >= 0) {
                hear(peer);
            }
        }
        if (domain != self.domain()) {
            domains.add(domain);
        }
        Long next = heard.higherKey(domain - first);
        if (next == null && !around.isEmpty()) {
            return spaceTheRest();
        }
        if (next == null || around.isEmpty() || domains.size() == size) {
            return addFingers();
        }
        Peer bridge = Collections.min(requireNonNull(heard.get(next)), Peer.nearestTo(new Id(first + next, landing)));
        return prober.visit(bridge).thenCompose(more -> walk(bridge, more));
    }

    private void hear(Peer peer) {
        heard.computeIfAbsent(peer.id().domain() - first, offset -> new ArrayList<>())
                .add(peer);
    }

    private List<Peer> nearest(long domain) {
        return requireNonNull(heard.get(domain - first)).stream()
                .sorted(Peer.nearestTo(new Id(domain, landing)))
                .distinct()
                .limit(choices)
                .toList();
    }

    private CompletableFuture<Found> spaceTheRest() {
        int count = domains.size();
        List<Id> keys = new ArrayList<>();
        for (int link = count; link < size && count > 0; link++) {
            int linksIntoDomain = (size - link % count + count - 1) / count;
            int nth = link / count;
            keys.add(new Id(domains.get(link % count), landing + Ring.length((double) nth / linksIntoDomain)));
        }
        return finish(keys, WHOLE_RING);
    }

    private CompletableFuture<Found> addFingers() {
        List<Id> fingers = new ArrayList<>();
        if (domains.size() > 1) {
            double gap = Ring.share(domains.get(domains.size() - 1) - first) / (domains.size() - 1);
            for (double away = 6 * gap; away < FARTHEST_FINGER && fingers.size() + 2 <= size / 2; away *= 3) {
                fingers.add(new Id(self.domain() + Ring.length(away), landing));
                fingers.add(new Id(self.domain() - Ring.length(away), landing));
            }
        }
        domains.subList(Math.min(domains.size(), size - fingers.size()), domains.size())
                .clear();
        // The first domain is the nearest to the start, so it may lie just before it.
        boolean past = domains.size() > 1;
        return finish(fingers, past ? domains.get(domains.size() - 1) - start(self.position()) : 0);
    }

    private CompletableFuture<Found> finish(List<Id> moreKeys, long reach) {
        return prober.locate(moreKeys, false).thenApply(sightings -> {
            List<List<Peer>> places = new ArrayList<>();
            domains.forEach(domain -> places.add(nearest(domain)));
            sightings.forEach(sighting -> places.add(sighting.nearest(choices)));
            return new Found(places, reach);
        });
    }
}
