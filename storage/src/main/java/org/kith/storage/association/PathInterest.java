package org.kith.storage.association;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.SearchContext;

/**
 * Ranks paths: short ones, by rare predicates and through no hubs, come first. Each edge and each inner entity has a
 * cost, and a path's interest is one over their sum. Frequencies are the counts of the references.
 */
final class PathInterest {
    private final EntityReader reader;
    private final Map<Integer, Double> predicateWeights = new HashMap<>();
    private final Map<String, Double> baseWeights;

    /** Refuses a weight for something that does not exist. */
    PathInterest(SearchContext search, EntityReader reader, PathQuery query) {
        this.reader = reader;
        baseWeights = query.baseWeights;
        query.predicateWeights.forEach((predicate, weight) ->
                predicateWeights.put(NameLookup.resolve(search, reader, List.of(predicate))[0], weight));
        if (!baseWeights.isEmpty()) {
            Set<String> unknown = new TreeSet<>(baseWeights.keySet());
            reader.allRecords().forEach(record -> unknown.remove(record.name()));
            unknown.forEach(name ->
                    search.note("the weight of " + name + " has no effect: no node of that name has a knowledge base"));
        }
    }

    /** Looks up the terms that will be asked about. */
    void prepare(int[] terms) {
        reader.locate(terms);
    }

    /** An edge that several knowledge bases hold gets the greatest of their weights. */
    double cost(EdgeBuffer.Said edge) {
        double weight = predicateWeights.getOrDefault(edge.predicate(), 1.0)
                * edge.sources().stream()
                        .mapToDouble(base -> baseWeights.getOrDefault(base, 1.0))
                        .max()
                        .orElse(1);
        return (1
                        + Math.log10(Math.max(1, (double)
                                        reader.whereabouts(edge.predicate()).asPredicate()))
                                / 2)
                / weight;
    }

    double cost(int entity) {
        return Math.log10(Math.max(1, (double) reader.whereabouts(entity).asEntity()));
    }
}
