package org.kith.storage.sparql.exec;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.row.Rows;

/** MINUS: drops the rows that agree with a solution of the other pattern on at least one variable. */
public record Minus(Operator input, Operator removed) implements Unary {
    @Override
    public Iterator<Binding> solve(List<Binding> seeds, Scope scope) {
        Set<Var> shared =
                Sets.intersection(input.variables(), removed.variables()).immutableCopy();
        Scope apart = scope.fixing(Set.of()).inAnyOrder();
        return scope.inBlocks(input.solve(seeds, scope), block -> {
            BitSet dropped = new BitSet();
            Rows.byBound(block, shared).forEach((bound, group) -> {
                if (!bound.isEmpty()) {
                    List<Binding> rows = group.stream()
                            .map(i -> Rows.project(block.get(i), bound))
                            .toList();
                    Set<Var> keys = Sets.intersection(bound, removed.keys()).immutableCopy();
                    Set<List<Node>> present = new HashSet<>();
                    Set<List<Var>> overlaps = new LinkedHashSet<>();
                    Iterator<Binding> solutions = keys.isEmpty()
                            ? scope.run().whole(removed, apart).iterator()
                            : removed.solve(SemiJoin.seeds(rows, keys), apart);
                    try (MemoryBudget memory = scope.memory().part()) {
                        solutions.forEachRemaining(solution -> {
                            overlaps.add(ImmutableList.copyOf(Iterables.filter(bound, solution::contains)));
                            List<Node> values = Rows.values(solution, bound);
                            memory.take(present.add(values) ? Footprint.of(values) : 0);
                        });
                    }
                    overlaps.remove(List.<Var>of());
                    for (int i : group) {
                        dropped.set(
                                i,
                                overlaps.stream()
                                        .anyMatch(on ->
                                                present.contains(Rows.values(Rows.project(block.get(i), on), bound))));
                    }
                }
            });
            return IntStream.range(0, block.size())
                    .filter(i -> !dropped.get(i))
                    .mapToObj(block::get)
                    .iterator();
        });
    }
}
