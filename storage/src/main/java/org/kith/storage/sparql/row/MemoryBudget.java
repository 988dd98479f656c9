package org.kith.storage.sparql.row;

import com.google.common.collect.AbstractIterator;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;

/**
 * Counts the bytes that queries hold, and refuses a query that would exhaust the heap. Budgets form a tree: the
 * process, each running query, and each operator that holds rows. Closing a budget frees all that was taken through it,
 * so an unfinished operator leaks nothing.
 */
@Internal
public final class MemoryBudget implements AutoCloseable {
    /** The rest of the heap is for the node's share, and for writing answers out. */
    private static final double SHARE_OF_HEAP = 0.4;

    public static final MemoryBudget PROCESS =
            of((long) (SHARE_OF_HEAP * Runtime.getRuntime().maxMemory()));
    public static final MemoryBudget UNLIMITED = of(Long.MAX_VALUE);

    private final @Nullable MemoryBudget parent;
    private final long limit;

    /** Only a root is shared by threads. */
    private final AtomicLong held = new AtomicLong();

    private boolean closed;

    private MemoryBudget(@Nullable MemoryBudget parent, long limit) {
        this.parent = parent;
        this.limit = limit;
    }

    public static MemoryBudget of(long bytes) {
        return new MemoryBudget(null, bytes);
    }

    public MemoryBudget part() {
        return new MemoryBudget(this, limit);
    }

    /** How many more bytes could be taken now. */
    public long available() {
        return parent == null ? limit - held.get() : parent.available();
    }

    /** Counts the bytes as held, or refuses the query if they are not to be had. */
    public void take(long bytes) {
        checkRoomFor(bytes);
        add(bytes);
    }

    /** Refuses, as {@link #take} does, something that is held only for a moment. */
    public void checkRoomFor(long bytes) {
        if (bytes > available()) {
            throw new KithException("the query needs more memory than the " + Math.max(1, limit >> 20)
                    + " MiB that all running queries may hold together; narrow it, add a LIMIT,"
                    + " or give Java a larger heap (KITH_OPTS=-Xmx...)");
        }
    }

    public void release(long bytes) {
        add(-bytes);
    }

    private void add(long bytes) {
        for (MemoryBudget budget = this; budget != null && !budget.closed; budget = budget.parent) {
            budget.held.addAndGet(bytes);
        }
    }

    /** All the items, which count until this budget is closed. */
    public <T> List<T> hold(Iterator<T> items, ToLongFunction<T> footprint) {
        List<T> all = new ArrayList<>();
        items.forEachRemaining(item -> {
            take(footprint.applyAsLong(item));
            all.add(item);
        });
        return all;
    }

    /** The same items. This budget is closed when they run out. */
    public <T> Iterator<T> closedAfter(Iterator<T> items) {
        return new AbstractIterator<>() {
            @Override
            protected @Nullable T computeNext() {
                if (items.hasNext()) {
                    return items.next();
                }
                close();
                return endOfData();
            }
        };
    }

    @Override
    public void close() {
        release(held.get());
        closed = true;
    }
}
