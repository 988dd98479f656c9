package org.kith.storage.sparql.row;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.jspecify.annotations.Nullable;
import org.kith.storage.cancel.Cancellation;

/** Small lazy operations on rows. Those that can multiply rows heed an interrupt. */
public final class Rows {
    private Rows() {}

    public static <A, B> Iterator<B> map(Iterator<A> items, Function<A, B> function) {
        return Iterators.transform(items, function::apply);
    }

    /** Leaves out the items for which the function gives null. */
    public static <A, B> Iterator<B> mapSome(Iterator<A> items, Function<A, @Nullable B> function) {
        return new AbstractIterator<>() {
            @Override
            protected @Nullable B computeNext() {
                while (items.hasNext()) {
                    Cancellation.check();
                    B result = function.apply(items.next());
                    if (result != null) {
                        return result;
                    }
                }
                return endOfData();
            }
        };
    }

    public static <A, B> Iterator<B> flatMap(Iterator<A> items, Function<A, Iterator<B>> function) {
        return new AbstractIterator<>() {
            private Iterator<B> current = Collections.emptyIterator();

            @Override
            protected @Nullable B computeNext() {
                Cancellation.check();
                while (!current.hasNext()) {
                    if (!items.hasNext()) {
                        return endOfData();
                    }
                    current = function.apply(items.next());
                }
                return current.next();
            }
        };
    }

    /** Does the work only when the first item is asked for. */
    public static <T> Iterator<T> later(Supplier<Iterator<T>> work) {
        return flatMap(List.of(work).iterator(), Supplier::get);
    }

    /** The keys count against the memory until the items run out. */
    public static <T, K> Iterator<T> distinct(
            Iterator<T> items, Function<T, K> key, ToLongFunction<K> footprint, MemoryBudget memory) {
        MemoryBudget own = memory.part();
        Set<K> seen = new HashSet<>();
        return own.closedAfter(Iterators.filter(items, item -> {
            K identity = key.apply(item);
            boolean isNew = seen.add(identity);
            if (isNew) {
                own.take(footprint.applyAsLong(identity));
            }
            return isNew;
        }));
    }

    public static Binding project(Binding row, Collection<Var> variables) {
        BindingBuilder projected = Binding.builder();
        for (Var variable : variables) {
            Node value = row.get(variable);
            if (value != null) {
                projected.add(variable, value);
            }
        }
        return projected.build();
    }

    /** The row's values in order, with {@link Node#ANY} where it has none. It hashes better than a row does. */
    public static List<Node> values(Binding row, Collection<Var> variables) {
        List<Node> values = new ArrayList<>(variables.size());
        variables.forEach(variable -> values.add(value(row, variable)));
        return values;
    }

    /** A constant itself, a variable's value, or {@link Node#ANY} if it is unbound. */
    public static Node value(Binding row, Node term) {
        Node value = term instanceof Var variable ? row.get(variable) : term;
        return value == null ? Node.ANY : value;
    }

    /** The row with the term bound to the value, or null if the term stands for something else. */
    public static @Nullable Binding bind(@Nullable Binding row, Node term, Node value) {
        if (row == null) {
            return null;
        }
        Node known = value(row, term);
        if (known.equals(Node.ANY)) {
            return BindingFactory.binding(row, (Var) term, value);
        }
        return known.equals(value) ? row : null;
    }

    /** Both rows as one, or null if they disagree. */
    public static @Nullable Binding merge(Binding left, Binding right) {
        Binding merged = left;
        for (Iterator<Var> variables = right.vars(); merged != null && variables.hasNext(); ) {
            Var variable = variables.next();
            merged = bind(merged, variable, right.get(variable));
        }
        return merged;
    }

    public static Set<Var> variables(Node... terms) {
        return ImmutableSet.copyOf(Iterables.filter(Arrays.asList(terms), Var.class));
    }

    /** The rows' positions, by which of the variables they bind. Nearly always there is one such group. */
    public static Map<Set<Var>, List<Integer>> byBound(List<Binding> rows, Set<Var> variables) {
        Map<Set<Var>, List<Integer>> groups = new LinkedHashMap<>();
        List<Var> all = List.copyOf(variables);
        Map<BitSet, List<Integer>> byMask = new LinkedHashMap<>();
        for (int i = 0; i < rows.size(); i++) {
            BitSet mask = new BitSet(all.size());
            for (int v = 0; v < all.size(); v++) {
                mask.set(v, rows.get(i).contains(all.get(v)));
            }
            byMask.computeIfAbsent(mask, unused -> new ArrayList<>()).add(i);
        }
        byMask.forEach((mask, group) ->
                groups.put(mask.stream().mapToObj(all::get).collect(ImmutableSet.toImmutableSet()), group));
        return groups;
    }
}
