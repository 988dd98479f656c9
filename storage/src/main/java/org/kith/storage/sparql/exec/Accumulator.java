package org.kith.storage.sparql.exec;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.aggregate.Aggregator;
import org.apache.jena.sparql.function.FunctionEnv;
import org.jspecify.annotations.Nullable;
import org.kith.storage.sparql.function.SortKey;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.MemoryBudget;

/** The state of one {@link Aggregate} for one group. Except in COUNT and SAMPLE, an error in any row is the result. */
interface Accumulator {
    void add(Binding row);

    /** Null for an error. */
    @Nullable
    Node result();

    final class Count implements Accumulator {
        private final Predicate<Binding> counts;
        private long count;

        Count(Predicate<Binding> counts) {
            this.counts = counts;
        }

        @Override
        public void add(Binding row) {
            count += counts.test(row) ? 1 : 0;
        }

        @Override
        public Node result() {
            return NodeValue.makeInteger(count).asNode();
        }
    }

    /** MIN, or in the reverse order MAX. */
    final class Least implements Accumulator {
        private final Expression argument;
        private final Comparator<SortKey> order;
        private final Scope scope;
        private @Nullable SortKey least;
        private boolean failed;

        Least(Expression argument, Comparator<SortKey> order, Scope scope) {
            this.argument = argument;
            this.order = order;
            this.scope = scope;
        }

        @Override
        public void add(Binding row) {
            SortKey key = argument.sortKey(row, scope);
            failed |= key.kind() == SortKey.Kind.UNBOUND;
            if (least == null || order.compare(key, least) < 0) {
                scope.memory().take(Footprint.of(key.term()) - (least == null ? 0 : Footprint.of(least.term())));
                least = key;
            }
        }

        @Override
        public @Nullable Node result() {
            return failed || least == null ? null : least.term();
        }
    }

    /** The first value that is no error. */
    final class Sample implements Accumulator {
        private final Expression argument;
        private final Scope scope;
        private @Nullable Node first;

        Sample(Expression argument, Scope scope) {
            this.argument = argument;
            this.scope = scope;
        }

        @Override
        public void add(Binding row) {
            if (first == null) {
                first = argument.term(row, scope);
                scope.memory().take(first == null ? 0 : Footprint.of(first));
            }
        }

        @Override
        public @Nullable Node result() {
            return first;
        }
    }

    final class Concatenation implements Accumulator {
        private final Expression argument;
        private final String separator;
        private final Scope scope;
        private final StringJoiner text;
        private boolean failed;

        Concatenation(Expression argument, String separator, Scope scope) {
            this.argument = argument;
            this.separator = separator;
            this.scope = scope;
            text = new StringJoiner(separator);
        }

        @Override
        public void add(Binding row) {
            NodeValue value = argument.value(row, scope);
            if (value == null) {
                failed = true;
            } else if (!failed) {
                String part = value.asString();
                scope.memory().take(Footprint.ENTRY + Footprint.of(part) + Footprint.of(separator));
                text.add(part);
            }
        }

        @Override
        public @Nullable Node result() {
            return failed ? null : NodeFactory.createLiteralString(text.toString());
        }
    }

    /** DISTINCT: passes on only the first of the rows that are equal. */
    final class OfDistinct implements Accumulator {
        private final Accumulator all;
        private final Function<Binding, List<Node>> identity;
        private final MemoryBudget memory;
        private final Set<List<Node>> seen = new HashSet<>();

        OfDistinct(Accumulator all, Function<Binding, List<Node>> identity, MemoryBudget memory) {
            this.all = all;
            this.identity = identity;
            this.memory = memory;
            memory.take(2 * Footprint.ENTRY);
        }

        @Override
        public void add(Binding row) {
            List<Node> terms = identity.apply(row);
            if (seen.add(terms)) {
                memory.take(Footprint.of(terms));
                all.add(row);
            }
        }

        @Override
        public @Nullable Node result() {
            return all.result();
        }
    }

    /** One of Jena's statistical aggregates, which are named by IRIs and hold no rows. */
    final class Extension implements Accumulator {
        private final Aggregator call;
        private final FunctionEnv functions;
        private org.apache.jena.sparql.expr.aggregate.@Nullable Accumulator state;

        Extension(Aggregator call, FunctionEnv functions) {
            this.call = call;
            this.functions = functions;
        }

        @Override
        public void add(Binding row) {
            if (state == null) {
                state = call.createAccumulator();
            }
            state.accumulate(row, functions);
        }

        @Override
        public @Nullable Node result() {
            return state == null ? call.getValueEmpty() : NodeValue.toNode(state.getValue());
        }
    }
}
