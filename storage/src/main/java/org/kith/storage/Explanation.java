package org.kith.storage;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.kith.storage.index.Reference;
import org.kith.storage.index.Step;
import org.kith.storage.sparql.Plan;
import org.kith.storage.sparql.Result;

/**
 * How a query was answered.
 *
 * @param references for the constants that were looked up, the other domains that use them
 * @param steps the calls to the index, whose messages add up to the query's
 */
public record Explanation(Result result, Plan plan, Map<Node, List<Reference>> references, List<Step> steps) {
    Explanation with(Step last) {
        return new Explanation(
                result,
                plan,
                references,
                Stream.concat(steps.stream(), Stream.of(last)).toList());
    }
}
