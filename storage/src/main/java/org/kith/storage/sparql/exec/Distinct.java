package org.kith.storage.sparql.exec;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.Rows;

/** DISTINCT and REDUCED. Variables that stand for blank nodes or for steps of a path do not count. */
public record Distinct(Operator input) implements Unary {
    @Override
    public Iterator<Binding> solve(List<Binding> seeds, Scope scope) {
        Set<Var> counted = ImmutableSet.copyOf(
                Iterables.concat(Iterables.filter(variables(), variable -> variable.isNamedVar()), scope.outer()));
        return Rows.distinct(
                input.solve(seeds, scope), row -> Rows.values(row, counted), Footprint::of, scope.memory());
    }
}
