package org.kith.storage.association.search;

import java.util.function.BiConsumer;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.association.graph.Distances;
import org.kith.storage.association.graph.LocalGraph;
import org.kith.storage.association.graph.PackedTriples;
import org.kith.storage.association.graph.PathRules;
import org.kith.storage.association.graph.TermTable;

/** A search as knowledge bases are told of it: the fingerprints of its ends, the most edges, and whether aliases are merged. */
public record SearchEnds(@Fixed long from, @Fixed long to, int k, boolean sameAs) {
    public static SearchEnds of(PathRules rules, TermTable terms) {
        return new SearchEnds(
                terms.fingerprint(rules.from()), terms.fingerprint(rules.to()), rules.k(), rules.sameAs());
    }

    /** The fewest edges that a stretch of a path within one knowledge base counts for. */
    public int shortestLeg() {
        return sameAs ? 0 : 1;
    }

    /** Distances in a graph from one of the ends, if it is there. They have not spread yet. */
    public Distances seeded(LocalGraph graph, boolean atStart) {
        Distances distances = graph.distances(sameAs, k);
        graph.terms().withFingerprint(atStart ? from : to, end -> distances.seed(end, 0));
        return distances;
    }

    /**
     * Answers all of one knowledge base's subqueries in two passes, with the edges that may lie on a path.
     *
     * @param entries seeds the distances from the start and to the end, where paths may come in and go out
     */
    public PackedTriples retrieve(Job job, LocalGraph graph, BiConsumer<Distances, Distances> entries) {
        Distances start = seeded(graph, true);
        Distances end = seeded(graph, false);
        entries.accept(start, end);
        start.spread();
        end.spread();
        job.visit(start.reached().size()
                + end.reached()
                        .intStream()
                        .filter(node -> start.to(node) == Distances.FAR)
                        .count());
        return graph.between(start, end, sameAs, k);
    }
}
