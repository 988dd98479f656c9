package org.kith.overlay.routing;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.Link;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Table;

/** Latency as the tie-break: a table is a list of places, and any of a few nodes would fill a place equally well. */
final class Places {
    private Places() {}

    /** For each place in turn the fastest of its candidates that fits, is not in the leaf set and has no place yet. */
    static CompletableFuture<Table> fill(Scout scout, List<List<Peer>> places, int size, Predicate<Peer> fits) {
        LeafSet leafSet = scout.routes().leafSet();
        List<Peer> candidates = places.stream()
                .flatMap(List::stream)
                .filter(peer -> fits.test(peer) && !leafSet.contains(peer))
                .toList();
        return scout.measure(candidates).thenApply(links -> {
            Map<Peer, Link> free = Maps.newHashMapWithExpectedSize(links.size());
            links.forEach(link -> free.put(link.peer(), link));
            List<Link> chosen = new ArrayList<>();
            for (List<Peer> place : places) {
                Link fastest = null;
                for (Peer candidate : place) {
                    Link link = free.get(candidate);
                    if (link != null && (fastest == null || link.micros() < fastest.micros())) {
                        fastest = link;
                    }
                }
                if (fastest != null && chosen.size() < size) {
                    chosen.add(free.remove(fastest.peer()));
                }
            }
            return Table.of(chosen);
        });
    }
}
