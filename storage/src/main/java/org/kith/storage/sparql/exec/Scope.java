package org.kith.storage.sparql.exec;

import com.google.common.collect.AbstractIterator;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.row.Rows;

/**
 * Where an operator is evaluated.
 *
 * @param graphs those whose merge is the active graph
 * @param outer variables that an enclosing EXISTS has fixed; every row binds them, and they act as constants
 * @param firstBlock how many rows to start with, which is few if only a few may be wanted
 * @param memory what the operator's rows count against
 */
public record Scope(
        QueryRun run, List<Node> graphs, Set<Var> outer, int firstBlock, PatternLookups lookups, MemoryBudget memory) {
    private static final int SMALLEST_BLOCK = 64;
    private static final int GROWTH = 8;

    /** Wide rows end a block early. It does not depend on the heap, so that every node cuts the same blocks. */
    private static final long BLOCK_BYTES = 32 << 20;

    public Scope in(List<Node> others) {
        return new Scope(run, others, outer, firstBlock, lookups, memory);
    }

    Scope fixing(Set<Var> variables) {
        return new Scope(run, graphs, variables, firstBlock, lookups, memory);
    }

    public Scope wantingFew() {
        return new Scope(run, graphs, outer, Math.min(firstBlock, SMALLEST_BLOCK), lookups, memory);
    }

    Scope wantingAll() {
        return new Scope(run, graphs, outer, run.block(), lookups, memory);
    }

    Scope charging(MemoryBudget budget) {
        return new Scope(run, graphs, outer, firstBlock, lookups, budget);
    }

    /**
     * For the input of an operator whose result depends on the order of its rows. That order then follows from the query's
     * patterns and the data alone: not from LIMIT and OFFSET, the asking node, its heap, or which nodes hold the data.
     */
    Scope inStableOrder(Operator reader) {
        return new Scope(run, graphs, outer, firstBlock, run.orderedLookups(reader), memory);
    }

    /** For the input of an operator that reads all its rows, and gives the same whatever their order. */
    Scope inAnyOrder() {
        return new Scope(run, graphs, outer, run.block(), run.lookups(), memory);
    }

    /** Takes the rows a block at a time, and no sooner than they are asked for. */
    Iterator<Binding> inBlocks(Iterator<Binding> rows, Function<List<Binding>, Iterator<Binding>> step) {
        return Rows.flatMap(blocks(rows, row -> row), step);
    }

    /** Blocks of items that each carry a row. They grow from the first block's size to the limit. */
    <T> Iterator<List<T>> blocks(Iterator<T> items, Function<T, Binding> row) {
        return new AbstractIterator<>() {
            private int size = firstBlock;

            @Override
            protected @Nullable List<T> computeNext() {
                List<T> block = new ArrayList<>();
                long bytes = 0;
                while (block.size() < size && bytes < BLOCK_BYTES && items.hasNext()) {
                    T item = items.next();
                    bytes += Footprint.of(row.apply(item));
                    block.add(item);
                }
                size = Math.min(size * GROWTH, run.block());
                return block.isEmpty() ? endOfData() : block;
            }
        };
    }
}
