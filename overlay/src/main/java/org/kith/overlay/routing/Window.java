package org.kith.overlay.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.LinkTable;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Ring;

/**
 * Finds the places of {@link Tuned}'s near table: every node of a window around this one, and links spaced evenly over the rest of
 * the ring, closer together than a window is wide. One hop then enters the window of the key's owner, and a second
 * reaches it. A ring too large for that gets further, finer levels of spaced links at the window's expense.
 */
final class Window {
    /** The candidates for each place, and the share of the ring that the window spans. */
    record Found(List<List<Peer>> places, double share) {}

    /** The share of the table that is spaced links, when one level of them is enough. */
    private static final double SPACED = 0.37;

    /** A further level pays once the spaced links would lie this many windows apart. */
    private static final double WIDEST_SPACING = 3;

    private static final int MOST_LEVELS = 4;

    private final Prober prober;
    private final int size;
    private final Id self;
    private final List<Peer> ahead = new ArrayList<>();
    private final List<Peer> behind = new ArrayList<>();

    Window(Prober prober, int size) {
        this.prober = prober;
        this.size = size;
        self = prober.routes().self();
    }

    /** Half of a distance that the window of any node, on a ring like this node's, is almost sure to span. */
    static long sureRadius(Routes routes, int size) {
        LinkTable near = routes.tables().near();
        int links = (side(size, 1) - LeafSet.SIDE) / 2;
        if (links == 0 || near.size() < 2 * links) {
            return 0;
        }
        int above = near.ceiling(routes.self().domain(), routes.self().position());
        long last = near.position((above + links - 1) % near.size());
        return (last - near.position(Math.floorMod(above - links, near.size()))) >>> 2;
    }

    /** How many nodes suit a place: so few that the distance between them is small beside a window. */
    static int choices(int size) {
        return side(size, 1) / 3;
    }

    private static int spacedPerLevel(int size, int levels) {
        return (int) (levels == 1 ? size * SPACED : size / (levels + 1.0));
    }

    /** The nodes on each side of the window, leaves included. */
    private static int side(int size, int levels) {
        return LeafSet.SIDE + (size - levels * spacedPerLevel(size, levels)) / 2;
    }

    CompletableFuture<Found> find() {
        List<Peer> leaves = prober.routes().leafSet().leaves().peers();
        if (leaves.size() < 2 * LeafSet.SIDE) {
            return completedFuture(new Found(List.of(), 1));
        }
        return CompletableFuture.allOf(walk(ahead, 1, leaves), walk(behind, -1, leaves))
                .thenCompose(walked -> behind.contains(ahead.get(ahead.size() - 1))
                        ? completedFuture(new Found(window(size), 1))
                        : space());
    }

    /** Goes from leaf set to leaf set in one direction, until it has found half a table of nodes or the ring ends. */
    private CompletableFuture<Boolean> walk(List<Peer> found, int direction, List<Peer> around) {
        long reached = found.isEmpty() ? 0 : offset(found.get(found.size() - 1), direction);
        int room = LeafSet.SIDE + size / 2 - found.size();
        List<Peer> next = around.stream()
                .filter(peer -> peer.id().domain() == self.domain())
                .filter(peer -> Long.compareUnsigned(offset(peer, direction), reached) > 0)
                .sorted((a, b) -> Long.compareUnsigned(offset(a, direction), offset(b, direction)))
                .limit(Math.min(room, LeafSet.SIDE))
                .toList();
        found.addAll(next);
        return next.isEmpty() || next.size() == room
                ? completedFuture(true)
                : prober.visit(found.get(found.size() - 1)).thenCompose(more -> walk(found, direction, more));
    }

    private long offset(Peer peer, int direction) {
        return direction * (peer.id().position() - self.position());
    }

    private CompletableFuture<Found> space() {
        double ringSize = (ahead.size() + behind.size()) / (edge(ahead, 1, size) + edge(behind, -1, size));
        int levels = 1;
        while (levels < MOST_LEVELS
                && ringSize / Math.pow(spacedPerLevel(size, levels) + 1, levels)
                        > WIDEST_SPACING * 2 * side(size, levels)) {
            levels++;
        }
        int side = side(size, levels);
        int count = spacedPerLevel(size, levels);
        double from = edge(ahead, 1, side);
        double spacing = (1 - from - edge(behind, -1, side)) / (count + 1);
        List<Id> keys = new ArrayList<>();
        for (int i = 1; i <= count; i++) {
            keys.add(key(from + i * spacing));
        }
        for (int level = 2; level <= levels; level++) {
            spacing /= count + 1;
            for (int i = 1; i <= count / 2; i++) {
                keys.add(key(i * spacing));
                keys.add(key(-i * spacing));
            }
        }
        return prober.locate(keys, false).thenApply(sightings -> {
            List<List<Peer>> places = window(side);
            sightings.forEach(sighting -> places.add(sighting.nearest(choices(size))));
            return new Found(places, from + edge(behind, -1, side));
        });
    }

    /** The share of the ring that the first so many nodes of one side cover. */
    private double edge(List<Peer> found, int direction, int nodes) {
        return Ring.share(offset(found.get(Math.min(Math.max(nodes, 1), found.size()) - 1), direction));
    }

    private Id key(double share) {
        return new Id(self.domain(), self.position() + Ring.length(share));
    }

    private List<List<Peer>> window(int side) {
        List<List<Peer>> places = new ArrayList<>();
        Stream.concat(ahead.stream().limit(side), behind.stream().limit(side))
                .forEach(peer -> places.add(List.of(peer)));
        return places;
    }
}
