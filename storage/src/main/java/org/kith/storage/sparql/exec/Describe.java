package org.kith.storage.sparql.exec;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.Rows;

/**
 * DESCRIBE as Jena has it: a resource's triples in every graph, whatever FROM says, and those of the blank nodes that
 * they lead to.
 */
public final class Describe {
    private Describe() {}

    public static void resources(Query query, Iterator<Binding> rows, Scope scope, Consumer<Triple> out) {
        Set<Node> resources = new LinkedHashSet<>(query.getResultURIs());
        rows.forEachRemaining(row -> Rows.values(row, query.getProjectVars())
                .forEach(value ->
                        scope.memory().take(resources.add(value) ? Footprint.ENTRY + Footprint.of(value) : 0)));
        resources.removeIf(node -> !node.isURI() && !node.isBlank());
        closure(resources, scope.in(List.of(Quad.defaultGraphIRI)), out);
        scope.lookups().graphs().forEach(graph -> closure(resources, scope.in(List.of(graph)), out));
    }

    private static void closure(Set<Node> resources, Scope scope, Consumer<Triple> out) {
        Set<Node> seen = new HashSet<>(resources);
        List<Node> frontier = new ArrayList<>(resources);
        while (!frontier.isEmpty()) {
            List<Triple> patterns = frontier.stream()
                    .map(node -> Triple.create(node, Node.ANY, Node.ANY))
                    .toList();
            frontier.clear();
            scope.lookups().find(scope, Triple.ANY, patterns).forEachRemaining(match -> {
                out.accept(match.triple());
                Node object = match.triple().getObject();
                if (object.isBlank() && seen.add(object)) {
                    frontier.add(object);
                }
            });
        }
    }
}
