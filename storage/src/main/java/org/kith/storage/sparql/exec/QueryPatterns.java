package org.kith.storage.sparql.exec;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.LinkedHashSet;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/**
 * What a query may look up, as the planner has met it. A template is a pattern with only its constants.
 *
 * @param outsideGraphs the templates that stand outside every GRAPH
 * @param insideGraphs those that stand inside one
 * @param bySubject the templates with a predicate, by the variable that is their subject
 */
public record QueryPatterns(
        Set<Triple> templates,
        Set<Triple> outsideGraphs,
        Set<Triple> insideGraphs,
        SetMultimap<Node, Triple> bySubject) {
    public QueryPatterns() {
        this(new LinkedHashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>(), LinkedHashMultimap.create());
    }
}
