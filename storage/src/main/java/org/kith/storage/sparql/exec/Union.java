package org.kith.storage.sparql.exec;

import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.storage.sparql.row.Rows;

/** UNION. A join is taken into each branch, which can then use its own keys. */
public record Union(List<Operator> branches, Set<Var> variables, Set<Var> keys) implements Operator {
    public static Union of(List<Operator> branches) {
        Set<Var> variables = new LinkedHashSet<>();
        Set<Var> keys = new LinkedHashSet<>(branches.get(0).keys());
        for (Operator branch : branches) {
            variables.addAll(branch.variables());
            keys.retainAll(branch.keys());
        }
        return new Union(branches, variables, keys);
    }

    @Override
    public double size(Scope scope) {
        return branches.stream().mapToDouble(branch -> branch.size(scope)).sum();
    }

    @Override
    public Iterator<Binding> solve(List<Binding> seeds, Scope scope) {
        return Rows.flatMap(branches.iterator(), branch -> branch.solve(seeds, scope));
    }

    @Override
    public Iterator<Joined> matches(List<Binding> block, Scope scope) {
        return Rows.flatMap(branches.iterator(), branch -> branch.matches(block, scope));
    }
}
