package org.kith.storage.sparql.plan;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_OneOf;
import org.apache.jena.sparql.expr.E_SameTerm;
import org.apache.jena.sparql.expr.Expr;
import org.jspecify.annotations.Nullable;
import org.kith.storage.sparql.exec.Conjunction;
import org.kith.storage.sparql.exec.Expression;
import org.kith.storage.sparql.exec.Extend;
import org.kith.storage.sparql.exec.InGraph;
import org.kith.storage.sparql.exec.InlineData;
import org.kith.storage.sparql.exec.LeftJoin;
import org.kith.storage.sparql.exec.Minus;
import org.kith.storage.sparql.exec.Operator;
import org.kith.storage.sparql.exec.TriplePattern;
import org.kith.storage.sparql.exec.Union;

/** Puts each filter as deep in a plan as it can go without changing the answer. */
final class FilterPlacement {
    private FilterPlacement() {}

    static Operator place(List<Expression> filters, Operator operator) {
        Operator filtered = operator;
        for (Expression filter : filters) {
            filtered = place(filter, filtered);
        }
        return filtered;
    }

    private static Operator place(Expression filter, Operator operator) {
        if (filter.isMovable() && operator.keys().containsAll(filter.variables())) {
            if (operator instanceof LeftJoin join) {
                return new LeftJoin(place(filter, join.input()), join.optional(), join.conditions());
            }
            if (operator instanceof Minus minus) {
                return new Minus(place(filter, minus.input()), minus.removed());
            }
            if (operator instanceof Extend extend) {
                return new Extend(place(filter, extend.input()), extend.variable(), extend.expression());
            }
        }
        InlineData allowed = asValues(filter.expr());
        if (allowed != null && operator.keys().containsAll(allowed.variables())) {
            Conjunction join = asJoin(operator);
            return Conjunction.of(with(join.operands(), allowed), join.filters());
        }
        Conjunction join = asJoin(pushDown(filter, operator));
        return Conjunction.of(join.operands(), with(join.filters(), filter));
    }

    private static Conjunction asJoin(Operator operator) {
        return operator instanceof Conjunction already ? already : Conjunction.of(List.of(operator), List.of());
    }

    /** Pushes a filter down to the patterns whose matches reach it unchanged. It must still be applied above. */
    static Operator pushDown(Expression filter, Operator operator) {
        if (operator instanceof TriplePattern triple
                && filter.isMovable()
                && !filter.variables().isEmpty()) {
            return new TriplePattern(triple.pattern(), triple.pushed().and(filter.expr(), triple.pattern()));
        }
        if (operator instanceof Conjunction join) {
            return Conjunction.of(
                    join.operands().stream()
                            .map(operand -> pushDown(filter, operand))
                            .toList(),
                    join.filters());
        }
        if (operator instanceof Union union) {
            return Union.of(union.branches().stream()
                    .map(branch -> pushDown(filter, branch))
                    .toList());
        }
        return operator instanceof InGraph graph
                ? new InGraph(graph.name(), pushDown(filter, graph.input()))
                : operator;
    }

    /** A test for certain IRIs, as the table that a join can start from. Literals are equal by value, so they stay tests. */
    private static @Nullable InlineData asValues(Expr test) {
        if (!(test instanceof E_Equals || test instanceof E_SameTerm || test instanceof E_OneOf)) {
            return null;
        }
        List<Expr> arguments = new ArrayList<>(test.getFunction().getArgs());
        Expr tested =
                arguments.remove(test instanceof E_OneOf || arguments.get(0).isVariable() ? 0 : 1);
        if (!tested.isVariable()
                || !arguments.stream()
                        .allMatch(other ->
                                other.isConstant() && other.getConstant().isIRI())) {
            return null;
        }
        return InlineData.of(
                List.of(tested.asVar()),
                arguments.stream()
                        .map(iri -> iri.getConstant().asNode())
                        .distinct()
                        .map(iri -> BindingFactory.binding(tested.asVar(), iri))
                        .toList());
    }

    private static <T> List<T> with(List<T> items, T last) {
        return ImmutableList.<T>builder().addAll(items).add(last).build();
    }
}
