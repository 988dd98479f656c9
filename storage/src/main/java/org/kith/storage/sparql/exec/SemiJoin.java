package org.kith.storage.sparql.exec;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Sets;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.storage.sparql.exec.Operator.Joined;
import org.kith.storage.sparql.row.Rows;

/** Joins a block with any operator: solves it once for the block's distinct keys, and hashes the solutions back. */
final class SemiJoin {
    private SemiJoin() {}

    static Iterator<Joined> matches(List<Binding> block, Operator operator, Scope scope) {
        Map<Set<Var>, List<Integer>> groups = Rows.byBound(block, Sets.union(operator.variables(), scope.outer()));
        return Rows.flatMap(
                groups.entrySet().iterator(),
                group -> matches(block, group.getValue(), group.getKey(), operator, scope));
    }

    private static Iterator<Joined> matches(
            List<Binding> block, List<Integer> group, Set<Var> shared, Operator operator, Scope scope) {
        Set<Var> keys = Sets.intersection(shared, Sets.union(operator.keys(), scope.outer()))
                .immutableCopy();
        // Only the very first row of a query binds nothing; others come in many blocks, which share one evaluation.
        boolean first = block.size() == 1 && block.get(0).isEmpty();
        Iterator<Binding> solutions = keys.isEmpty() && !first
                ? scope.run().whole(operator, scope).iterator()
                : operator.solve(seeds(Lists.transform(group, block::get), keys), scope);

        // A solution need not bind all shared variables, so there is a table for each set that one does bind.
        Map<List<Var>, ListMultimap<List<Node>, Integer>> tables = new HashMap<>();
        return Rows.flatMap(solutions, solution -> {
            List<Var> bound = ImmutableList.copyOf(Iterables.filter(shared, solution::contains));
            List<Integer> origins = tables.computeIfAbsent(
                            bound, on -> Multimaps.index(group, i -> Rows.values(block.get(i), on)))
                    .get(Rows.values(solution, bound));
            return Rows.mapSome(origins.iterator(), origin -> {
                Binding merged = first ? solution : Rows.merge(block.get(origin), solution);
                return merged == null ? null : new Joined(origin, merged);
            });
        });
    }

    /** The distinct projections of rows that all bind these variables. */
    static List<Binding> seeds(List<Binding> rows, Set<Var> variables) {
        Map<List<Node>, Binding> seeds = new LinkedHashMap<>();
        rows.forEach(row -> seeds.computeIfAbsent(Rows.values(row, variables), unused -> Rows.project(row, variables)));
        return List.copyOf(seeds.values());
    }
}
