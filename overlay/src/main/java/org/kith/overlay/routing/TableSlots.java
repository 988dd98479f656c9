package org.kith.overlay.routing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Link;
import org.kith.overlay.ring.LinkTable;
import org.kith.overlay.ring.Peer;

/**
 * Fills one of {@link Tuned}'s tables. A table is a list of slots, and any of a few nodes would suit a slot. The one
 * that adds most to the {@link Coverage} gets it; where that saves no hop, the one with the shortest round trip.
 */
final class TableSlots {
    /** Each further candidate costs a ping in every round, and saves less delay than the one before. */
    private static final int MOST_PINGED = 3;

    /** For each slot, the candidates that are equally good but for their round trips. */
    private final List<List<Peer>> shortlists = new ArrayList<>();

    /** Adds to the coverage what these slots will reach, assuming that the first of equal candidates wins. */
    TableSlots(List<List<Peer>> places, Predicate<Peer> fits, Coverage coverage) {
        Set<Id> taken = new HashSet<>();
        for (List<Peer> place : places) {
            List<Peer> best = new ArrayList<>(1);
            int bestGain = 0;
            for (Peer candidate : place) {
                int gain = fits.test(candidate) && !taken.contains(candidate.id()) ? coverage.gain(candidate) : -1;
                if (gain > bestGain) {
                    best.clear();
                    bestGain = gain;
                }
                if (gain == bestGain && best.size() < MOST_PINGED) {
                    best.add(candidate);
                }
            }
            if (!best.isEmpty()) {
                taken.add(best.get(0).id());
                coverage.add(best.get(0));
                shortlists.add(best);
            }
        }
    }

    /** Each slot in turn takes the fastest of its shortlist that answers and has no slot yet. */
    CompletableFuture<LinkTable> fill(Prober prober, int size) {
        return prober.measure(shortlists.stream().flatMap(List::stream).toList())
                .thenApply(measured -> {
                    Map<Id, Link> free = new HashMap<>();
                    measured.forEach(link -> free.put(link.peer().id(), link));
                    List<Link> chosen = new ArrayList<>();
                    for (List<Peer> shortlist : shortlists) {
                        Link fastest = null;
                        for (Peer candidate : shortlist) {
                            Link link = free.get(candidate.id());
                            if (link != null && (fastest == null || link.micros() < fastest.micros())) {
                                fastest = link;
                            }
                        }
                        if (fastest != null && chosen.size() < size) {
                            free.remove(fastest.peer().id());
                            chosen.add(fastest);
                        }
                    }
                    return LinkTable.of(chosen);
                });
    }
}
