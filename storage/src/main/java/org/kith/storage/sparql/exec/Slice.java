package org.kith.storage.sparql.exec;

import com.google.common.collect.AbstractIterator;
import com.google.common.math.LongMath;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.row.Rows;

/**
 * OFFSET and LIMIT. Restricting the input would change which rows they pick, so there are no keys.
 *
 * <p>Pages must add up to the whole answer. So neither number may reach the input, not even as a hint: every page
 * evaluates it in the same steps, and only stops at another row.
 */
public record Slice(Operator input, long offset, long limit) implements Unary {
    @Override
    public Set<Var> keys() {
        return Set.of();
    }

    @Override
    public double size(Scope scope) {
        return Math.min((double) limit, input.size(scope));
    }

    /** There are several seeds only within EXISTS, where each has a slice of its own. */
    @Override
    public Iterator<Binding> solve(List<Binding> seeds, Scope scope) {
        return Rows.flatMap(seeds.iterator(), seed -> {
            MemoryBudget memory = scope.memory().part();
            Scope paged = scope.inStableOrder(this).wantingFew().charging(memory);
            return memory.closedAfter(page(Rows.later(() -> input.solve(List.of(seed), paged))));
        });
    }

    private Iterator<Binding> page(Iterator<Binding> rows) {
        long end = LongMath.saturatedAdd(offset, limit);
        return new AbstractIterator<>() {
            private long taken;

            @Override
            protected @Nullable Binding computeNext() {
                while (taken < end && rows.hasNext()) {
                    Binding row = rows.next();
                    if (taken++ >= offset) {
                        return row;
                    }
                }
                return endOfData();
            }
        };
    }
}
