package org.kith.storage.sparql;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterators;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;

/**
 * Where an operator is evaluated.
 *
 * @param graphs those whose merge is the active graph
 * @param outer variables that an enclosing EXISTS has fixed; every row binds them, and they act as constants
 * @param firstBlock how many rows to start with, which is few if only a few are wanted
 */
record Scope(Run run, List<Node> graphs, Set<Var> outer, int firstBlock) {
    private static final int SMALLEST_BLOCK = 64;

    Scope in(List<Node> others) {
        return new Scope(run, others, outer, firstBlock);
    }

    Scope fixing(Set<Var> variables) {
        return new Scope(run, graphs, variables, firstBlock);
    }

    Scope wanting(long rows) {
        return new Scope(run, graphs, outer, (int) Math.min(firstBlock, Math.max(SMALLEST_BLOCK, rows)));
    }

    Scope wantingAll() {
        return new Scope(run, graphs, outer, limits().block());
    }

    Limits limits() {
        return run.limits();
    }

    Lookups lookups() {
        return run.lookups();
    }

    /** Takes the rows a block at a time, and no sooner than they are asked for. Blocks grow to the limit. */
    Iterator<Binding> inBlocks(Iterator<Binding> rows, Function<List<Binding>, Iterator<Binding>> step) {
        Iterator<List<Binding>> blocks = new AbstractIterator<>() {
            private int size = firstBlock;

            @Override
            protected @Nullable List<Binding> computeNext() {
                List<Binding> block = ImmutableList.copyOf(Iterators.limit(rows, size));
                size = Math.min(size * 8, limits().block());
                return block.isEmpty() ? endOfData() : block;
            }
        };
        return Rows.flatMap(blocks, step);
    }
}
