package org.kith.storage.sparql.exec;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.kith.storage.sparql.function.SortKey;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.row.Rows;

/** GROUP BY, and the aggregates. */
public record GroupBy(Operator input, Map<Var, Expression> by, Map<Var, Aggregate> aggregates) implements Unary {
    /** The expressions that the aggregates take. */
    public List<Expression> arguments() {
        return aggregates.values().stream()
                .flatMap(aggregate -> aggregate.arguments().stream())
                .toList();
    }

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
        // Within EXISTS each seed has groups of its own, so the outer variables are part of the key.
        List<Var> key = List.copyOf(Sets.union(by.keySet(), scope.outer()));
        return Rows.later(() -> {
            Optional<Iterator<Binding>> counted =
                    seeds.get(0).isEmpty() && scope.outer().isEmpty()
                            ? TripleCount.solve(this, scope)
                            : Optional.empty();
            if (counted.isPresent()) {
                return counted.get();
            }
            boolean stableInput = aggregates.values().stream().anyMatch(Aggregate::dependsOnOrder);
            MemoryBudget memory = scope.memory().part();
            Scope inner = (stableInput ? scope.inStableOrder(this).wantingAll() : scope.inAnyOrder()).charging(memory);
            List<Map.Entry<List<Node>, List<Accumulator>>> groups =
                    new ArrayList<>(accumulate(seeds, key, inner).entrySet());
            if (scope.lookups().isOrdered() && !stableInput) {
                groups.sort(Map.Entry.comparingByKey(SortKey::compareText));
            }
            return memory.closedAfter(
                    Rows.map(groups.iterator(), group -> result(key, group.getKey(), group.getValue())));
        });
    }

    private Map<List<Node>, List<Accumulator>> accumulate(List<Binding> seeds, List<Var> key, Scope scope) {
        Map<List<Node>, List<Accumulator>> groups = new LinkedHashMap<>();
        Function<List<Node>, List<Accumulator>> start = values -> {
            scope.memory().take(Footprint.of(values) + Footprint.ENTRY * (1 + aggregates.size()));
            return aggregates.values().stream()
                    .map(aggregate -> aggregate.start(scope))
                    .toList();
        };
        if (by.isEmpty()) {
            // Without GROUP BY even no rows make a group.
            seeds.forEach(seed -> groups.computeIfAbsent(Rows.values(seed, key), start));
        }
        Iterator<Binding> rows = Expression.prepareAll(by.values(), input.solve(seeds, scope), scope);
        Expression.prepareAll(arguments(), rows, scope).forEachRemaining(row -> {
            List<Node> values = new ArrayList<>(key.size());
            for (Var variable : key) {
                Expression expression = scope.outer().contains(variable) ? null : by.get(variable);
                values.add(Objects.requireNonNullElse(
                        expression == null ? row.get(variable) : expression.term(row, scope), Node.ANY));
            }
            groups.computeIfAbsent(values, start).forEach(accumulator -> accumulator.add(row));
        });
        return groups;
    }

    private Binding result(List<Var> key, List<Node> values, List<Accumulator> accumulators) {
        BindingBuilder row = Binding.builder();
        for (int i = 0; i < key.size(); i++) {
            if (!values.get(i).equals(Node.ANY)) {
                row.add(key.get(i), values.get(i));
            }
        }
        Iterator<Accumulator> next = accumulators.iterator();
        for (Var variable : aggregates.keySet()) {
            Node value = next.next().result();
            if (value != null) {
                row.add(variable, value);
            }
        }
        return row.build();
    }
}
