package org.kith.storage.sparql.function;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Equivalence;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.E_GreaterThan;
import org.apache.jena.sparql.expr.E_GreaterThanOrEqual;
import org.apache.jena.sparql.expr.E_LessThan;
import org.apache.jena.sparql.expr.E_LessThanOrEqual;
import org.apache.jena.sparql.expr.E_LogicalNot;
import org.apache.jena.sparql.expr.E_NotEquals;
import org.apache.jena.sparql.expr.E_NumRound;
import org.apache.jena.sparql.expr.E_OneOf;
import org.apache.jena.sparql.expr.E_OneOfBase;
import org.apache.jena.sparql.expr.E_StrSubstring;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprEvalException;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.ExprFunctionN;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.nodevalue.XSDFuncOp;
import org.apache.jena.sparql.function.CastXSD;
import org.apache.jena.sparql.function.FunctionEnv;
import org.apache.jena.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the functions in which Jena departs from the standard. Its ROUND goes through a long and its SUBSTR through an
 * int. Its comparisons take NaN for the largest number and -0 for less than 0, and wrap times of day round midnight.
 * Its cast to a boolean takes NaN for true.
 */
public final class Corrections {
    private static final String FN = "http://www.w3.org/2005/xpath-functions#";

    private static final Map<Class<?>, BiPredicate<Double, Double>> COMPARISONS = Map.of(
            E_Equals.class, (a, b) -> a.doubleValue() == b.doubleValue(),
            E_NotEquals.class, (a, b) -> a.doubleValue() != b.doubleValue(),
            E_LessThan.class, (a, b) -> a < b,
            E_LessThanOrEqual.class, (a, b) -> a <= b,
            E_GreaterThan.class, (a, b) -> a > b,
            E_GreaterThanOrEqual.class, (a, b) -> a >= b);

    private Corrections() {}

    /** An expression that evaluates as the standard says. It is not meant to be printed. */
    public static Expr applied(Expr expr) {
        if (!(expr instanceof ExprFunction call)) {
            return expr;
        }
        List<Expr> arguments = new ArrayList<>();
        boolean changed = false;
        for (Expr argument : call.getArgs()) {
            Expr corrected = applied(argument);
            changed |= !Equivalence.identity().equivalent(corrected, argument);
            arguments.add(corrected);
        }
        Expr replacement = replacement(call, arguments);
        return replacement != null ? replacement : changed ? Functions.copy(call, arguments) : expr;
    }

    private static @Nullable Expr replacement(ExprFunction call, List<Expr> arguments) {
        String iri = call instanceof E_Function named ? named.getFunctionIRI() : "";
        int count = arguments.size();
        if (call instanceof E_NumRound || (iri.equals(FN + "round") && count == 1)) {
            return new Call(arguments, values -> round(values.get(0)));
        }
        if (call instanceof E_StrSubstring || (iri.equals(FN + "substring") && (count == 2 || count == 3))) {
            return new Call(arguments, Corrections::substring);
        }
        if (iri.equals(XSD.xboolean.getURI()) && count == 1) {
            return new Call(
                    arguments,
                    values -> values.get(0).isNumber()
                            ? NodeValue.booleanReturn(XSDFuncOp.effectiveBooleanValue(values.get(0)))
                            : CastXSD.cast(values.get(0), XSDDatatype.XSDboolean));
        }
        if (call instanceof E_OneOfBase) {
            return call instanceof E_OneOf ? new In(arguments) : new E_LogicalNot(new In(arguments));
        }
        BiPredicate<Double, Double> comparison = COMPARISONS.get(call.getClass());
        if (comparison == null) {
            return null;
        }
        return new Call(arguments, values -> {
            NodeValue a = values.get(0);
            NodeValue b = values.get(1);
            return needsCorrection(a, b)
                    ? NodeValue.booleanReturn(compare(a, b, comparison))
                    : ((ExprFunction2) call).eval(a, b);
        });
    }

    private static boolean needsCorrection(NodeValue a, NodeValue b) {
        return (a.isNumber() && b.isNumber() && !(a.isDecimal() && b.isDecimal())) || (a.isTime() && b.isTime());
    }

    /** Times compare as they sort. Numbers are first promoted to the wider of their types. */
    private static boolean compare(NodeValue a, NodeValue b, BiPredicate<Double, Double> comparison) {
        if (a.isTime()) {
            return comparison.test((double) SortKey.of(a.asNode()).compareValue(SortKey.of(b.asNode())), 0.0);
        }
        return (a.isFloat() && b.isFloat())
                ? comparison.test((double) a.getFloat(), (double) b.getFloat())
                : comparison.test(a.getDouble(), b.getDouble());
    }

    private static NodeValue round(NodeValue number) {
        if (number.isDecimal() || !number.isNumber()) {
            return XSDFuncOp.round(number);
        }
        double rounded = round(number.getDouble());
        return number.isFloat() ? NodeValue.makeFloat((float) rounded) : NodeValue.makeDouble(rounded);
    }

    /** Halves go up, and the sign stays. From 2^52 on, every double is whole. */
    private static double round(double number) {
        return Math.abs(number) < 0x1p52 ? Math.copySign((double) Math.round(number), number) : number;
    }

    /** Cuts the range to the text before Jena sees it. With NaN at either end it is empty. */
    private static NodeValue substring(List<NodeValue> values) {
        double from = position(values.get(1));
        double to = values.size() == 2 ? Double.POSITIVE_INFINITY : from + position(values.get(2));
        int end = values.get(0).asString().length() + 1;
        int first = (int) Math.max(1, Math.min(from, end));
        int length = from < to ? (int) Math.max(0, Math.min(to, end) - first) : 0;
        return XSDFuncOp.substring(values.get(0), NodeValue.makeInteger(first), NodeValue.makeInteger(length));
    }

    private static double position(NodeValue number) {
        return round(number).getDouble();
    }

    private static final class Call extends ExprFunctionN {
        private final Function<List<NodeValue>, NodeValue> body;

        Call(List<Expr> arguments, Function<List<NodeValue>, NodeValue> body) {
            super("corrected", new ExprList(arguments));
            this.body = body;
        }

        @Override
        public NodeValue eval(List<NodeValue> values) {
            return body.apply(values);
        }

        @Override
        public Expr copy(ExprList arguments) {
            return new Call(arguments.getList(), body);
        }
    }

    /** IN: true if any candidate is equal, and else an error if any comparison was one. */
    private static final class In extends E_OneOf {
        private static final BiPredicate<Double, Double> EQUAL = requireNonNull(COMPARISONS.get(E_Equals.class));

        In(List<Expr> arguments) {
            super(arguments.get(0), new ExprList(arguments.subList(1, arguments.size())));
        }

        @Override
        public NodeValue evalSpecial(Binding row, FunctionEnv functions) {
            NodeValue tested = getLHS().eval(row, functions);
            ExprEvalException error = null;
            for (Expr candidate : getRHS()) {
                try {
                    NodeValue value = candidate.eval(row, functions);
                    if (needsCorrection(tested, value)
                            ? compare(tested, value, EQUAL)
                            : NodeValue.sameValueAs(tested, value)) {
                        return NodeValue.TRUE;
                    }
                } catch (ExprEvalException e) {
                    error = e;
                }
            }
            if (error != null) {
                throw error;
            }
            return NodeValue.FALSE;
        }
    }
}
