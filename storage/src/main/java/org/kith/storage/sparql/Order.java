package org.kith.storage.sparql;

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
import org.apache.jena.sparql.engine.binding.BindingComparator;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.util.NodeCmp;
import org.jspecify.annotations.Nullable;
import org.kith.storage.cancel.Cancellation;

/**
 * ORDER BY, in Jena's order, with each key evaluated once.
 *
 * @param wanted how many of the first rows are used; no more are held
 */
record Order(Operator input, List<Expression> sortKeys, BitSet descending, long wanted) implements Unary {

    private record Keyed(List<@Nullable NodeValue> keys, List<Node> terms, Binding row) {}

    @Override
    public Iterator<Binding> solve(List<Binding> seeds, Scope scope) {
        return Rows.later(() -> {
            Scope all = scope.wantingAll();
            List<Var> byName = variables().stream()
                    .sorted(Comparator.comparing(Var::getVarName))
                    .toList();
            Iterator<Keyed> rows = Rows.map(Expression.prepareAll(sortKeys, input.solve(seeds, all), all), row -> {
                List<@Nullable NodeValue> keys = new ArrayList<>(sortKeys.size());
                sortKeys.forEach(key -> keys.add(key.value(row, scope)));
                return new Keyed(keys, Rows.values(row, byName), row);
            });
            // A heap bears with the few values, such as times with and without a zone, that have no consistent order.
            PriorityQueue<Keyed> best = new PriorityQueue<>((a, b) -> compare(b, a));
            rows.forEachRemaining(row -> {
                if (best.size() < wanted) {
                    best.add(row);
                    scope.limits().check(best.size());
                } else if (!best.isEmpty() && compare(row, best.element()) < 0) {
                    best.remove();
                    best.add(row);
                }
            });
            Deque<Binding> sorted = new ArrayDeque<>();
            while (!best.isEmpty()) {
                Cancellation.check();
                sorted.addFirst(best.remove().row());
            }
            return sorted.iterator();
        });
    }

    private int compare(Keyed a, Keyed b) {
        for (int i = 0; i < sortKeys.size(); i++) {
            int order = compare(a.keys().get(i), b.keys().get(i));
            if (order != 0) {
                return descending.get(i) ? -order : order;
            }
        }
        // Ties go by the rows' terms, so that a LIMIT picks the same rows wherever the data lies.
        for (int i = 0; i < a.terms().size(); i++) {
            Node left = a.terms().get(i);
            Node right = b.terms().get(i);
            if (!left.equals(right)) {
                return left.equals(Node.ANY) ? -1 : right.equals(Node.ANY) ? 1 : NodeCmp.compareRDFTerms(left, right);
            }
        }
        return 0;
    }

    /** Only literals have values to compare, and Jena is slow to find that out. */
    private static int compare(@Nullable NodeValue a, @Nullable NodeValue b) {
        if (a != null && b != null && !(a.isLiteral() && b.isLiteral())) {
            return NodeCmp.compareRDFTerms(a.asNode(), b.asNode());
        }
        return BindingComparator.compareNodesRaw(a, b);
    }
}
