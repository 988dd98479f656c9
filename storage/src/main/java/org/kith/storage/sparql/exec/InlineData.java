package org.kith.storage.sparql.exec;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterators;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.storage.sparql.row.Rows;

/** VALUES. The table is hashed by the variables that a block binds. */
public record InlineData(List<Binding> rows, Set<Var> variables, Set<Var> keys) implements Operator {
    public static InlineData of(Collection<Var> variables, List<Binding> rows) {
        Set<Var> keys = variables.stream()
                .filter(variable -> rows.stream().allMatch(row -> row.contains(variable)))
                .collect(ImmutableSet.toImmutableSet());
        return new InlineData(rows, ImmutableSet.copyOf(variables), keys);
    }

    @Override
    public double size(Scope scope) {
        return rows.size();
    }

    @Override
    public Iterator<Binding> solve(List<Binding> seeds, Scope scope) {
        Set<Var> on = ImmutableSet.copyOf(Iterators.filter(seeds.get(0).vars(), keys::contains));
        ListMultimap<List<Node>, Binding> table = Multimaps.index(seeds, seed -> Rows.values(seed, on));
        return Rows.flatMap(
                rows.iterator(),
                row -> Rows.mapSome(table.get(Rows.values(row, on)).iterator(), seed -> Rows.merge(seed, row)));
    }
}
