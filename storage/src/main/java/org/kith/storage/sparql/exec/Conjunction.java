package org.kith.storage.sparql.exec;

import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_SameTerm;
import org.apache.jena.sparql.expr.Expr;
import org.kith.storage.sparql.row.Rows;
import org.kith.storage.term.Terms;

/**
 * A join of any operators, with filters. It takes the operand that is likely to add the fewest rows next, and applies
 * each filter as soon as its variables are bound.
 */
public record Conjunction(List<Operator> operands, List<Expression> filters, Set<Var> variables, Set<Var> keys)
        implements Operator {
    // Guesses at the rows that one row becomes.
    private static final double ANY_PROPERTY = 10;
    private static final double NESTED = 20;
    private static final double CROSS_PRODUCT = 1e6;

    public static Conjunction of(List<Operator> operands, List<Expression> filters) {
        Set<Var> variables = new LinkedHashSet<>();
        Set<Var> keys = new LinkedHashSet<>();
        for (Operator operand : operands) {
            variables.addAll(operand.variables());
            keys.addAll(operand.keys());
        }
        return new Conjunction(operands, filters, variables, keys);
    }

    @Override
    public double size(Scope scope) {
        return operands.stream()
                .mapToDouble(operand -> operand.size(scope))
                .min()
                .orElse(1);
    }

    @Override
    public Iterator<Binding> solve(List<Binding> seeds, Scope scope) {
        Set<Var> certain = Sets.newHashSet(seeds.get(0).vars());
        Set<Var> likely = new HashSet<>(certain);
        List<Operator> waiting = new ArrayList<>(operands);
        List<Expression> unapplied = new ArrayList<>(filters);
        Iterator<Binding> rows = seeds.iterator();
        List<Operator> order = new ArrayList<>();
        while (!waiting.isEmpty()) {
            rows = applyReady(
                    rows, unapplied, filter -> filter.isMovable() && certain.containsAll(filter.variables()), scope);
            rows = equate(rows, unapplied, certain, likely, waiting);
            Operator next = waiting.remove(cheapest(waiting, likely, scope));
            order.add(next);
            if (next instanceof TriplePattern first
                    && first.fitsStar()
                    && certain.contains(first.pattern().getSubject())) {
                rows = withStars(rows, first, waiting, scope);
            }
            rows = next.join(rows, scope);
            certain.addAll(next.keys());
            likely.addAll(next.variables());
        }
        scope.run().joinOrders().putIfAbsent(this, order);
        rows = applyReady(rows, unapplied, Expression::isMovable, scope);
        return applyReady(rows, unapplied, filter -> true, scope);
    }

    /** Fetches the matches of all patterns about one subject, and drops the rows whose subject lacks one. */
    private static Iterator<Binding> withStars(
            Iterator<Binding> rows, TriplePattern first, List<Operator> waiting, Scope scope) {
        Node subject = first.pattern().getSubject();
        List<TriplePattern> arms = new ArrayList<>(List.of(first));
        for (TriplePattern other : Iterables.filter(waiting, TriplePattern.class)) {
            if (other.fitsStar() && other.pattern().getSubject().equals(subject)) {
                arms.add(other);
            }
        }
        return scope.inBlocks(rows, block -> {
            Set<Node> subjects = new LinkedHashSet<>(Lists.transform(block, row -> Rows.value(row, subject)));
            Set<Node> failed = scope.lookups().fetchStars(scope, arms, subjects);
            return Iterators.filter(block.iterator(), row -> !failed.contains(Rows.value(row, subject)));
        });
    }

    /**
     * Turns {@code FILTER(?a = ?b)} into a join: once ?a is bound, ?b is bound to the same term before its operand is
     * taken. Literals are equal by value, so rows with one are left to the filter, which is applied to all rows anyway.
     */
    private static Iterator<Binding> equate(
            Iterator<Binding> rows,
            List<Expression> filters,
            Set<Var> certain,
            Set<Var> likely,
            List<Operator> waiting) {
        Iterator<Binding> equated = rows;
        for (Expression filter : filters) {
            boolean sameTerm = filter.expr() instanceof E_SameTerm;
            if (!filter.isMovable() || !(sameTerm || filter.expr() instanceof E_Equals)) {
                continue;
            }
            List<Expr> sides = filter.expr().getFunction().getArgs();
            for (int side = 0; side < 2 && sides.stream().allMatch(Expr::isVariable); side++) {
                Var known = sides.get(side).asVar();
                Var other = sides.get(1 - side).asVar();
                if (certain.contains(known)
                        && waiting.stream().anyMatch(operand -> operand.keys().contains(other))
                        && likely.add(other)) {
                    equated = Rows.mapSome(equated, row -> {
                        Node term = Rows.value(row, known);
                        return sameTerm || Terms.isResource(term) ? Rows.bind(row, other, term) : row;
                    });
                }
            }
        }
        return equated;
    }

    private static Iterator<Binding> applyReady(
            Iterator<Binding> rows, List<Expression> filters, Predicate<Expression> ready, Scope scope) {
        Iterator<Binding> passed = rows;
        for (Expression filter : filters) {
            passed = ready.test(filter) ? filter.filter(passed, scope) : passed;
        }
        filters.removeIf(ready);
        return passed;
    }

    private static int cheapest(List<Operator> operands, Set<Var> bound, Scope scope) {
        if (operands.size() == 1) {
            return 0;
        }
        double[] growth = operands.stream()
                .mapToDouble(operand -> growth(operand, bound, scope))
                .toArray();
        return Doubles.indexOf(growth, Doubles.min(growth));
    }

    private static double growth(Operator operand, Set<Var> bound, Scope scope) {
        double size = operand.size(scope);
        if (size <= 1) {
            return size / 2;
        }
        if (Collections.disjoint(operand.variables(), bound)) {
            return CROSS_PRODUCT * size;
        }
        // Among operands of one kind, the smallest is the most selective.
        double rarity = Math.log(size) / 100;
        if (bound.containsAll(operand.variables())) {
            return 0.5 + rarity;
        }
        if (operand instanceof TriplePattern triple) {
            Triple pattern = triple.pattern();
            if (bound.contains(pattern.getSubject())) {
                return (pattern.getPredicate().isVariable() ? ANY_PROPERTY : 1) + rarity;
            }
            return bound.contains(pattern.getObject()) ? 1 + Math.cbrt(size) : size;
        }
        return Math.min(size, NESTED) + rarity;
    }
}
