package org.kith.storage.sparql.exec;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.expr.NodeValue;
import org.kith.storage.sparql.function.SortKey;
import org.kith.storage.sparql.row.Rows;

/** The {@link GroupBy} that only counts {@code ?s ?p ?o}, in all or by predicate, which the source may do by itself. */
final class TripleCount {
    private TripleCount() {}

    /** Nothing if the group is of another kind, or the source cannot count. */
    static Optional<Iterator<Binding>> solve(GroupBy group, Scope scope) {
        if (!(group.input() instanceof TriplePattern all
                && all.pushed().isEmpty()
                && all.variables().size() == 3)) {
            return Optional.empty();
        }
        Var predicate = (Var) all.pattern().getPredicate();
        boolean byPredicate = !group.by().isEmpty();
        boolean counts = group.aggregates().values().stream()
                .allMatch(aggregate -> aggregate.call().getName().equals("COUNT")
                        && !aggregate.distinct()
                        && aggregate.arguments().stream()
                                .allMatch(each ->
                                        all.variables().contains(each.expr().asVar())));
        if (!counts || (byPredicate && !(group.by().size() == 1 && group.keys().equals(Set.of(predicate))))) {
            return Optional.empty();
        }
        return scope.lookups().count(scope, byPredicate).map(found -> {
            List<Node> groups = new ArrayList<>(byPredicate ? found.keySet() : Set.of(Node.ANY));
            if (byPredicate) {
                groups.sort((a, b) -> SortKey.compareText(List.of(a), List.of(b)));
            }
            return Rows.map(groups.iterator(), key -> row(group, predicate, key, found));
        });
    }

    private static Binding row(GroupBy group, Var predicate, Node key, Map<Node, Long> counts) {
        BindingBuilder row = Binding.builder();
        if (key.isConcrete()) {
            row.add(predicate, key);
        }
        Node count = NodeValue.makeInteger(counts.getOrDefault(key, 0L)).asNode();
        group.aggregates().keySet().forEach(variable -> row.add(variable, count));
        return row.build();
    }
}
