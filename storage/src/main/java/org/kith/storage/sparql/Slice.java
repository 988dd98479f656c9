package org.kith.storage.sparql;

import com.google.common.collect.AbstractIterator;
import com.google.common.math.LongMath;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;

/** OFFSET and LIMIT. Restricting the input would change which rows they pick, so there are no keys. */
record Slice(Operator input, long offset, long limit) implements Unary {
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
        long end = LongMath.saturatedAdd(offset, limit);
        return Rows.flatMap(seeds.iterator(), seed -> new AbstractIterator<Binding>() {
            private final Iterator<Binding> rows = Rows.later(() -> input.solve(List.of(seed), scope.wanting(end)));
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
        });
    }
}
