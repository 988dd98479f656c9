package org.kith.overlay.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.ring.Arc;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.LinkTable;
import org.kith.overlay.ring.Peer;

/**
 * Chord on one ring. Finger i is the first node at least 2^i ahead, whatever its round trip. The four leaves ahead are
 * Chord's successor list, and stand in for the fingers that would fall among them.
 */
final class Fingers {
    private Fingers() {}

    static CompletableFuture<LinkTable> build(Prober prober) {
        Id self = prober.routes().self();
        LinkTable leaves = prober.routes().leafSet().leaves();
        if (leaves.size() < 2 * LeafSet.SIDE) {
            return completedFuture(LinkTable.EMPTY);
        }
        long known = covered(leaves, self).last() - self.position();
        List<Id> starts = new ArrayList<>();
        for (long step = Long.MIN_VALUE; Long.compareUnsigned(step, known) > 0; step >>>= 1) {
            starts.add(new Id(self.domain(), self.position() + step));
        }
        return prober.locate(starts, false)
                .thenCompose(sightings -> prober.measure(sightings.stream()
                        .map(Fingers::successor)
                        .filter(peer -> peer.id().domain() == self.domain() && !leaves.contains(peer))
                        .toList()))
                .thenApply(LinkTable::of);
    }

    /** A key's owner is the nearest node, so its successor is the owner or one of the owner's leaves. */
    private static Peer successor(Prober.Sighting sighting) {
        long start = sighting.key().position();
        return Collections.min(
                sighting.nearest(Integer.MAX_VALUE),
                Comparator.comparing(peer -> peer.id().position() - start, Long::compareUnsigned));
    }

    /** The closest preceding neighbour, until the position lies among the leaves and its owner is known. */
    static Peer next(Routes routes, long position) {
        Id self = routes.self();
        LinkTable leaves = routes.leafSet().leaves();
        if (leaves.size() < 2 * LeafSet.SIDE || covered(leaves, self).contains(position)) {
            return routes.nearestWithin(position);
        }
        LinkTable fingers = routes.tables().near();
        int leaf = preceding(leaves, self.domain(), position);
        if (fingers.size() == 0) {
            return leaves.peer(leaf);
        }
        int finger = preceding(fingers, self.domain(), position);
        return Long.compareUnsigned(position - fingers.position(finger), position - leaves.position(leaf)) < 0
                ? fingers.peer(finger)
                : leaves.peer(leaf);
    }

    /** The index of the last peer at or before a position. */
    private static int preceding(LinkTable table, long domain, long position) {
        return Math.floorMod(table.ceiling(domain, position + 1) - 1, table.size());
    }

    /** From the last leaf behind to the last leaf ahead, of a full leaf set. */
    private static Arc covered(LinkTable leaves, Id self) {
        int ahead = leaves.ceiling(self.domain(), self.position());
        return new Arc(
                leaves.position(Math.floorMod(ahead - LeafSet.SIDE, leaves.size())),
                leaves.position((ahead + LeafSet.SIDE - 1) % leaves.size()));
    }
}
