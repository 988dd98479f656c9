package org.kith.storage.sparql;

import com.google.common.collect.Iterators;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.apache.jena.graph.Node;
import org.apache.jena.query.QueryBuildException;
import org.apache.jena.shared.JenaException;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprEvalException;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.nodevalue.XSDFuncOp;
import org.apache.jena.sparql.function.FunctionEnv;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;

/**
 * An expression that Jena evaluates. Each EXISTS in it has been replaced by a hidden variable, which is bound for a
 * whole block beforehand; so Jena never reaches the data.
 *
 * @param expr as it was written, to be examined, printed and sent
 * @param evaluated the same with its {@link Corrections}
 * @param isMovable whether it depends on nothing but its variables, and so may be evaluated early
 */
record Expression(Expr expr, Expr evaluated, List<Exists> tests, Set<Var> variables, boolean isMovable) {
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
        return value(evaluated, prepared, scope.run().functions());
    }

    /** Some of Jena's functions report a bad argument with an exception of the JDK's. */
    private static @Nullable NodeValue value(Expr expr, Binding row, FunctionEnv functions) {
        try {
            return expr.eval(row, functions);
        } catch (QueryBuildException | CancellationException | KithException endsTheQuery) {
            throw endsTheQuery;
        } catch (RuntimeException e) {
            return null;
        }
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
        return holds(evaluated, prepared, scope.run().functions());
    }

    static boolean holds(Expr expr, Binding row, FunctionEnv functions) {
        NodeValue value = value(expr, row, functions);
        try {
            return value != null && XSDFuncOp.effectiveBooleanValue(value);
        } catch (ExprEvalException noTruthValue) {
            return false;
        }
    }

    Iterator<Binding> filter(Iterator<Binding> rows, Scope scope) {
        return Iterators.filter(prepare(rows, scope), row -> holds(row, scope));
    }
}
