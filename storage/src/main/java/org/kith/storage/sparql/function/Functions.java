package org.kith.storage.sparql.function;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import org.apache.jena.query.QueryBuildException;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprEvalException;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprFunction1;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.ExprFunction3;
import org.apache.jena.sparql.expr.ExprFunctionN;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.nodevalue.XSDFuncOp;
import org.apache.jena.sparql.function.FunctionEnv;
import org.apache.jena.sparql.function.FunctionFactory;
import org.apache.jena.sparql.function.FunctionRegistry;
import org.apache.jena.sys.JenaSystem;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;

/** Jena's functions, without those that load classes or scripts by name, or reach outside the query. */
public final class Functions extends FunctionRegistry {
    private static final Pattern REFUSED = Pattern.compile(
            "(?i:java):.*|http://jena\\.[\\w.]+/ARQ/(?:\\w+Function#.*|function#(?:.*\\..*|wait|print|context|eval|execTime|SystemVar))",
            Pattern.DOTALL);

    public static void setUpJena() {
        JenaSystem.init();
        // Real data has ill-formed dates and numbers, and Jena would log a line each time a filter meets one.
        NodeValue.VerboseWarnings = false;
        // The answer's own warnings name them.
        E_Function.WarnOnUnknownFunction = false;
    }

    /** Null for an error. Some of Jena's functions report a bad argument with an exception of the JDK's. */
    public static @Nullable NodeValue value(Expr expr, Binding row, FunctionEnv functions) {
        try {
            return expr.eval(row, functions);
        } catch (QueryBuildException | CancellationException | KithException endsTheQuery) {
            throw endsTheQuery;
        } catch (RuntimeException e) {
            return null;
        }
    }

    public static boolean holds(Expr expr, Binding row, FunctionEnv functions) {
        NodeValue value = value(expr, row, functions);
        try {
            return value != null && XSDFuncOp.effectiveBooleanValue(value);
        } catch (ExprEvalException noTruthValue) {
            return false;
        }
    }

    /** The same function of other arguments. */
    public static Expr copy(ExprFunction function, List<Expr> arguments) {
        if (function instanceof ExprFunction1 one) {
            return one.copy(arguments.get(0));
        }
        if (function instanceof ExprFunction2 two) {
            return two.copy(arguments.get(0), arguments.get(1));
        }
        if (function instanceof ExprFunction3 three) {
            return three.copy(arguments.get(0), arguments.get(1), arguments.get(2));
        }
        return ((ExprFunctionN) function).copy(new ExprList(arguments));
    }

    public static boolean isRefused(String iri) {
        return REFUSED.matcher(iri).matches();
    }

    public static boolean isKnown(String iri) {
        return find(iri) != null;
    }

    /** Checks again, because fn:apply names its function only when it runs. */
    @Override
    public @Nullable FunctionFactory get(String iri) {
        return find(iri);
    }

    private static @Nullable FunctionFactory find(String iri) {
        FunctionRegistry standard = FunctionRegistry.get();
        synchronized (standard) {
            return isRefused(iri) ? null : standard.get(iri);
        }
    }
}
