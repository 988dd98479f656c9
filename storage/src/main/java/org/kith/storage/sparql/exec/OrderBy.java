package org.kith.storage.sparql.exec;

import com.google.common.collect.Iterables;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.storage.cancel.Cancellation;
import org.kith.storage.sparql.function.SortKey;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.Rows;

/**
 * ORDER BY, with each key evaluated once. Rows that tie go by their terms, so that a LIMIT picks the same rows wherever
 * the data lies.
 *
 * @param wanted how many of the first rows are used; no more are held
 */
public record OrderBy(Operator input, List<Expression> sortKeys, BitSet descending, long wanted) implements Unary {
    private record Keyed(List<SortKey> keys, List<Node> terms, Binding row, long bytes) {}

    @Override
    public Iterator<Binding> solve(List<Binding> seeds, Scope scope) {
        return Rows.later(() -> {
            Scope all = scope.inAnyOrder();
            List<Var> byName = variables().stream()
                    .sorted(Comparator.comparing(Var::getVarName))
                    .toList();
            // The last of the best so far is on top, to make way for a better one.
            PriorityQueue<Keyed> best = new PriorityQueue<>((a, b) -> compare(b, a));
            Expression.prepareAll(sortKeys, input.solve(seeds, all), all).forEachRemaining(next -> {
                Keyed row = keyed(next, byName, scope);
                if (best.size() < wanted || (!best.isEmpty() && compare(row, best.element()) < 0)) {
                    scope.memory().take(row.bytes());
                    best.add(row);
                }
                if (best.size() > wanted) {
                    scope.memory().release(best.remove().bytes());
                }
            });
            Deque<Keyed> sorted = new ArrayDeque<>();
            while (!best.isEmpty()) {
                Cancellation.check();
                sorted.addFirst(best.remove());
            }
            return Rows.map(Iterables.consumingIterable(sorted).iterator(), row -> {
                scope.memory().release(row.bytes());
                return row.row();
            });
        });
    }

    private Keyed keyed(Binding row, List<Var> byName, Scope scope) {
        List<SortKey> keys = new ArrayList<>(sortKeys.size());
        long bytes = Footprint.ENTRY + Footprint.of(row);
        for (Expression expression : sortKeys) {
            SortKey key = expression.sortKey(row, scope);
            keys.add(key);
            bytes += Footprint.ENTRY + (expression.expr().isVariable() ? 0 : Footprint.of(key.term()));
        }
        return new Keyed(keys, Rows.values(row, byName), row, bytes);
    }

    /** Equal values leave the choice to the next key, also when they are spelled differently. */
    private int compare(Keyed a, Keyed b) {
        int order = compare(a, b, SortKey::compareValue);
        order = order != 0 ? order : compare(a, b, SortKey::compareTo);
        return order != 0 ? order : SortKey.compareText(a.terms(), b.terms());
    }

    private int compare(Keyed a, Keyed b, Comparator<SortKey> by) {
        for (int i = 0; i < sortKeys.size(); i++) {
            int order = by.compare(a.keys().get(i), b.keys().get(i));
            if (order != 0) {
                return descending.get(i) ? -order : order;
            }
        }
        return 0;
    }
}
