package org.kith.storage.sparql.exec;

import com.google.common.collect.Sets;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.storage.sparql.row.Rows;

/** A SELECT clause, which hides its other variables both ways, also from an enclosing EXISTS. */
public record Project(Operator input, Set<Var> variables) implements Unary {
    @Override
    public Set<Var> keys() {
        return Sets.intersection(input.keys(), variables).immutableCopy();
    }

    @Override
    public Iterator<Binding> solve(List<Binding> seeds, Scope scope) {
        if (variables.containsAll(scope.outer())) {
            return Rows.map(input.solve(seeds, scope), row -> Rows.project(row, variables));
        }
        return join(
                seeds.iterator(),
                scope.fixing(Sets.intersection(scope.outer(), variables).immutableCopy()));
    }
}
