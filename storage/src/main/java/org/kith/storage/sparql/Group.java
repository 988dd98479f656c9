package org.kith.storage.sparql;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterators;
import com.google.common.collect.Sets;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.aggregate.Accumulator;
import org.apache.jena.sparql.expr.aggregate.Aggregator;

/**
 * GROUP BY, with Jena's aggregates.
 *
 * @param arguments the expressions that the aggregates take
 */
record Group(Operator input, Map<Var, Expression> by, Map<Var, Aggregator> aggregates, List<Expression> arguments)
        implements Unary {
    @Override
    public Set<Var> variables() {
        return Sets.union(by.keySet(), aggregates.keySet()).immutableCopy();
    }

    /** Restricting a variable that is grouped by as it stands keeps or drops whole groups. */
    @Override
    public Set<Var> keys() {
        return input.keys().stream()
                .filter(key -> by.containsKey(key)
                        && key.equals(requireNonNull(by.get(key)).expr().asVar()))
                .collect(ImmutableSet.toImmutableSet());
    }

    @Override
    public double size(Scope scope) {
        return by.isEmpty() ? 1 : input.size(scope);
    }

    @Override
    public Iterator<Binding> solve(List<Binding> seeds, Scope scope) {
        return Rows.later(() -> {
            Map<Binding, List<Accumulator>> groups = accumulate(seeds, scope.wantingAll());
            Iterator<Binding> rows =
                    Rows.mapSome(groups.entrySet().iterator(), group -> result(group.getKey(), group.getValue()));
            // Without GROUP BY even no rows make a group.
            return !by.isEmpty()
                    ? rows
                    : Iterators.concat(
                            rows,
                            Rows.mapSome(
                                    seeds.iterator(),
                                    seed -> groups.containsKey(seed) ? null : result(seed, List.of())));
        });
    }

    /** Within EXISTS each seed has groups of its own, so the outer variables are part of the key. */
    private Map<Binding, List<Accumulator>> accumulate(List<Binding> seeds, Scope scope) {
        Map<Binding, List<Accumulator>> groups = new LinkedHashMap<>();
        Iterator<Binding> rows = Expression.prepareAll(by.values(), input.solve(seeds, scope), scope);
        Expression.prepareAll(arguments, rows, scope).forEachRemaining(row -> {
            BindingBuilder key = Binding.builder().addAll(Rows.project(row, scope.outer()));
            by.forEach((variable, expression) -> {
                Node value = expression.term(row, scope);
                if (value != null && !key.contains(variable)) {
                    key.add(variable, value);
                }
            });
            groups.computeIfAbsent(
                            key.build(),
                            unused -> aggregates.values().stream()
                                    .map(Aggregator::createAccumulator)
                                    .toList())
                    .forEach(accumulator ->
                            accumulator.accumulate(row, scope.run().functions()));
            scope.limits().check(groups.size());
        });
        return groups;
    }

    /** A group without accumulators is an empty one. */
    private Binding result(Binding key, List<Accumulator> accumulators) {
        BindingBuilder row = Binding.builder(key);
        Iterator<Accumulator> next = accumulators.iterator();
        aggregates.forEach((variable, aggregate) -> {
            Node value = next.hasNext() ? NodeValue.toNode(next.next().getValue()) : aggregate.getValueEmpty();
            if (value != null) {
                row.add(variable, value);
            }
        });
        return row.build();
    }
}
