package org.kith.storage.sparql.exec;

import com.google.common.collect.Iterators;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.shared.JenaException;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.NodeValue;
import org.jspecify.annotations.Nullable;
import org.kith.storage.sparql.function.Functions;
import org.kith.storage.sparql.function.SortKey;

/**
 * An expression that Jena evaluates. Each EXISTS in it has been replaced by a hidden variable, which is bound for a
 * whole block beforehand; so Jena never reaches the data.
 *
 * @param expr as it was written, to be examined, printed and sent
 * @param evaluated the same with its {@code Corrections}
 * @param isMovable whether it depends on nothing but its variables, and so may be evaluated early
 */
public record Expression(Expr expr, Expr evaluated, List<Exists> tests, Set<Var> variables, boolean isMovable) {
    /** The rows, with what {@link #value} needs. */
    Iterator<Binding> prepare(Iterator<Binding> rows, Scope scope) {
        return tests.isEmpty()
                ? rows
                : scope.inBlocks(rows, block -> prepare(block, scope).iterator());
    }

    /** The same for a block, whose order is kept. */
    List<Binding> prepare(List<Binding> block, Scope scope) {
        List<Binding> rows = block;
        for (Exists test : tests) {
            rows = test.decide(rows, scope);
        }
        return rows;
    }

    static Iterator<Binding> prepareAll(Collection<Expression> expressions, Iterator<Binding> rows, Scope scope) {
        Iterator<Binding> prepared = rows;
        for (Expression expression : expressions) {
            prepared = expression.prepare(prepared, scope);
        }
        return prepared;
    }

    /** Null for an error. */
    @Nullable
    NodeValue value(Binding prepared, Scope scope) {
        return Functions.value(evaluated, prepared, scope.run().functions());
    }

    /** The value as a term. A variable's is taken as it stands, which saves parsing it. */
    @Nullable
    Node term(Binding prepared, Scope scope) {
        if (expr.isVariable()) {
            return prepared.get(expr.asVar());
        }
        return term(value(prepared, scope));
    }

    SortKey sortKey(Binding prepared, Scope scope) {
        if (expr.isVariable()) {
            return SortKey.of(prepared.get(expr.asVar()));
        }
        NodeValue value = value(prepared, scope);
        return value != null && value.isSortKey() ? SortKey.ofCollated(value.getSortKey()) : SortKey.of(term(value));
    }

    private static @Nullable Node term(@Nullable NodeValue value) {
        try {
            return value == null ? null : value.asNode();
        } catch (JenaException | IllegalArgumentException badLanguageTag) {
            return null;
        }
    }

    boolean holds(Binding prepared, Scope scope) {
        return Functions.holds(evaluated, prepared, scope.run().functions());
    }

    Iterator<Binding> filter(Iterator<Binding> rows, Scope scope) {
        return Iterators.filter(prepare(rows, scope), row -> holds(row, scope));
    }
}
