package org.kith.storage.sparql.exec;

import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.nodevalue.XSDFuncOp;
import org.jspecify.annotations.Nullable;
import org.kith.storage.sparql.row.Footprint;

/** SUM and AVG. Floating-point numbers are added exactly and rounded once, so the order of the rows does not matter. */
final class Sum implements Accumulator {
    /** From the narrowest to the widest, which is the result's. */
    private enum Type {
        INTEGER,
        DECIMAL,
        FLOAT,
        DOUBLE
    }

    private final Expression argument;
    private final boolean average;
    private final Scope scope;
    private final Map<Type, BigDecimal> totals = new EnumMap<>(Type.class);

    /** The sum of the infinities and NaNs, or else zero. */
    private double notFinite;

    private long count;
    private NodeValue last = NodeValue.nvZERO;
    private boolean failed;

    Sum(Expression argument, boolean average, Scope scope) {
        this.argument = argument;
        this.average = average;
        this.scope = scope;
        scope.memory().take(4 * Footprint.ENTRY);
    }

    @Override
    public void add(Binding row) {
        NodeValue value = argument.value(row, scope);
        if (value == null || !value.isNumber()) {
            failed = true;
            return;
        }
        count++;
        last = value;
        if (value.isDecimal()) {
            totals.merge(value.isInteger() ? Type.INTEGER : Type.DECIMAL, value.getDecimal(), BigDecimal::add);
        } else {
            double number = value.getDouble();
            boolean finite = Double.isFinite(number);
            notFinite += finite ? 0 : number;
            totals.merge(
                    value.isFloat() ? Type.FLOAT : Type.DOUBLE, new BigDecimal(finite ? number : 0), BigDecimal::add);
        }
    }

    @Override
    public @Nullable Node result() {
        if (failed) {
            return null;
        }
        // The sum of one number is that term, as in Jena.
        NodeValue sum = count <= 1
                ? last
                : totals.entrySet().stream()
                        .map(total -> rounded(total.getKey(), total.getValue()))
                        .reduce(XSDFuncOp::numAdd)
                        .orElseThrow();
        return (average && count > 0 ? XSDFuncOp.numDivide(sum, NodeValue.makeInteger(count)) : sum).asNode();
    }

    private NodeValue rounded(Type type, BigDecimal total) {
        return switch (type) {
            case INTEGER -> NodeValue.makeInteger(total.toBigInteger());
            case DECIMAL -> NodeValue.makeDecimal(total);
            case FLOAT -> NodeValue.makeFloat(notFinite == 0 ? total.floatValue() : (float) notFinite);
            case DOUBLE -> NodeValue.makeDouble(notFinite == 0 ? total.doubleValue() : notFinite);
        };
    }
}
