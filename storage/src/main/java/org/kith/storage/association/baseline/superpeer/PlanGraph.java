package org.kith.storage.association.baseline.superpeer;

import java.util.Arrays;
import java.util.Collection;
import java.util.stream.IntStream;
import org.kith.storage.association.graph.Adjacency;
import org.kith.storage.association.graph.Distances;

/** A query plan graph of either level: borders, and the links that each part of the level has between them. Immutable. */
final class PlanGraph {
    private final Adjacency graph;
    private final BorderLinks all;

    PlanGraph(int borders, Collection<BorderLinks> parts) {
        all = new BorderLinks(parts.stream()
                .flatMapToLong(part -> Arrays.stream(part.packed()))
                .toArray());
        graph = new Adjacency(
                borders,
                IntStream.range(0, all.size()).map(all::a).toArray(),
                IntStream.range(0, all.size()).map(all::b).toArray());
    }

    Distances distances(int k) {
        return new Distances(graph, arc -> all.distance(graph.edge(arc)), k);
    }

    /** The links of the level above, where each of these borders is part of one there, or of none. */
    BorderLinks above(int[] upperBorderOf) {
        return BorderLinks.across(graph, all::distance, upperBorderOf);
    }

    /** Takes a leg from one border to another, with the most edges that it may have. */
    @FunctionalInterface
    interface Legs {
        void accept(int from, int to, int limit);
    }

    /**
     * Gives the legs that a path of k edges may take over some links. Plans are never enumerated, as real plan graphs
     * are full of short cycles: a leg from A to B may have k - dist(start, A) - dist(B, end) edges.
     */
    static void legs(BorderLinks links, Distances start, Distances end, int k, Legs legs) {
        for (int link = 0; link < links.size(); link++) {
            int a = links.a(link);
            int b = links.b(link);
            if (k - start.to(a) - end.to(b) >= links.distance(link)) {
                legs.accept(a, b, k - start.to(a) - end.to(b));
            }
            if (a != b && k - start.to(b) - end.to(a) >= links.distance(link)) {
                legs.accept(b, a, k - start.to(b) - end.to(a));
            }
        }
    }
}
