package org.kith.storage.sparql.exec;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterators;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Sets;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.storage.sparql.row.Rows;

/** GRAPH: the input is solved once in each graph that the seeds allow. */
public record InGraph(Node name, Operator input) implements Unary {
    @Override
    public Set<Var> variables() {
        return Sets.union(input.variables(), Rows.variables(name)).immutableCopy();
    }

    @Override
    public Set<Var> keys() {
        return Sets.union(input.keys(), Rows.variables(name)).immutableCopy();
    }

    @Override
    public Iterator<Binding> solve(List<Binding> seeds, Scope scope) {
        // Jena's names for the default graph and for the merge of the named ones.
        if (Quad.isDefaultGraph(name)) {
            return input.solve(seeds, scope.in(scope.run().scope().graphs()));
        }
        if (Quad.isUnionGraph(name)) {
            return input.solve(seeds, scope.in(List.copyOf(scope.run().namedGraphs())));
        }
        ListMultimap<Node, Binding> byGraph = Multimaps.index(seeds, seed -> Rows.value(seed, name));
        Set<Node> graphs = scope.run().namedGraphs();
        Set<Node> possible = byGraph.containsKey(Node.ANY) ? graphs : Sets.intersection(byGraph.keySet(), graphs);
        return Rows.flatMap(possible.iterator(), graph -> {
            List<Binding> allowed = byGraph.get(byGraph.containsKey(Node.ANY) ? Node.ANY : graph);

            List<Binding> named = allowed.stream()
                    .map(seed -> requireNonNull(Rows.bind(seed, name, graph)))
                    .toList();
            Set<Var> keys = ImmutableSet.copyOf(Iterators.filter(
                    named.get(0).vars(),
                    variable -> input.keys().contains(variable) || scope.outer().contains(variable)));
            return Rows.mapSome(
                    input.solve(SemiJoin.seeds(named, keys), scope.in(List.of(graph))),
                    row -> Rows.bind(row, name, graph));
        });
    }
}
