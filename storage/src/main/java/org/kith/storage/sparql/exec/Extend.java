package org.kith.storage.sparql.exec;

import com.google.common.collect.Iterators;
import com.google.common.collect.Sets;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.Rows;

/** BIND, and expressions in SELECT. An error leaves the variable unbound. */
public record Extend(Operator input, Var variable, Expression expression) implements Unary {
    @Override
    public Set<Var> variables() {
        return Sets.union(input.variables(), Set.of(variable)).immutableCopy();
    }

    @Override
    public Iterator<Binding> solve(List<Binding> seeds, Scope scope) {
        return Rows.mapSome(expression.prepare(input.solve(seeds, scope), scope), row -> {
            Node value = expression.term(row, scope);
            if (value != null && value.isBlank() && !Iterators.any(row.vars(), other -> value.equals(row.get(other)))) {
                scope.run().minted(value);
            }
            if (value != null) {
                // A few BINDs that each double a string make one row that no heap holds.
                scope.memory().checkRoomFor(Footprint.of(row) + Footprint.of(value));
            }
            return value == null ? row : Rows.bind(row, variable, value);
        });
    }
}
