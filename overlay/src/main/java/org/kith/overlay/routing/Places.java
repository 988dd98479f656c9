package org.kith.overlay.routing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.kith.overlay.ring.Link;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Table;

/**
 * Fills {@link Tuned}'s tables. A table is a list of places, and any of a few nodes would suit a place. The one that
 * adds most to the {@link Coverage} gets it; where that saves no hop, the one with the shortest round trip.
 */
final class Places {
    private final Map<Peer, Link> free = new HashMap<>();
    private final Coverage coverage;

    Places(List<Link> measured, Coverage coverage) {
        measured.forEach(link -> free.put(link.peer(), link));
        this.coverage = coverage;
    }

    /** Each place in turn takes one of its candidates that has answered, fits, and has no place yet. */
    Table fill(List<List<Peer>> places, int size, Predicate<Peer> fits) {
        List<Link> chosen = new ArrayList<>();
        for (List<Peer> place : places) {
            Link best = null;
            int bestGain = -1;
            for (Peer candidate : place) {
                Link link = free.get(candidate);
                if (link != null && fits.test(candidate)) {
                    int gain = coverage.gain(link);
                    if (best == null || gain > bestGain || (gain == bestGain && link.micros() < best.micros())) {
                        best = link;
                        bestGain = gain;
                    }
                }
            }
            if (best != null && chosen.size() < size) {
                free.remove(best.peer());
                coverage.add(best);
                chosen.add(best);
            }
        }
        return Table.of(chosen);
    }
}
