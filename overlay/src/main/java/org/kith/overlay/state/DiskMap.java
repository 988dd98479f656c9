package org.kith.overlay.state;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * A MapDB tree under its recent changes, which wait on the heap until there are enough to move them in key order. Keys
 * are hashes, so a change that went straight into the tree would rewrite a page of its own.
 */
final class DiskMap implements ByteMap {
    /** Stands for a removed key among the recent changes, and is told from an empty value by its identity. */
    private static final byte[] REMOVED = new byte[0];

    /** Bounds the pages that wait in memory while changes are moved. */
    private static final int MOVED_AT_ONCE = 8192;

    interface Listener {
        void changed(byte[] key, byte @Nullable [] value);
    }

    private final ByteMap tree;
    private final Runnable guard;
    private final Listener listener;
    private final JavaMap recent = new JavaMap();

    /** The guard runs before each change, also one that makes no difference, and refuses it by throwing. */
    DiskMap(NavigableMap<byte[], byte[]> tree, Runnable guard, Listener listener) {
        this.guard = guard;
        this.tree = new JavaMap(tree);
        this.listener = listener;
    }

    private static byte @Nullable [] unlessRemoved(byte[] value) {
        return value == REMOVED ? null : value;
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        byte[] value = recent.get(key);
        return value == null ? tree.get(key) : unlessRemoved(value);
    }

    @Override
    public void set(byte[] key, byte @Nullable [] value) {
        guard.run();
        listener.changed(key, value);
        redo(key, value);
    }

    /** Takes a change that the listener has heard of before. */
    void redo(byte[] key, byte @Nullable [] value) {
        recent.set(key, value == null ? REMOVED : value);
    }

    @Override
    public boolean change(byte[] key, byte @Nullable [] value) {
        guard.run();
        boolean differs = !Arrays.equals(get(key), value);
        if (differs) {
            set(key, value);
        }
        return differs;
    }

    @Override
    public Iterable<Map.Entry<byte[], byte[]>> between(byte[] from, byte @Nullable [] to) {
        return () -> new Merged(recent.between(from, to), tree.between(from, to));
    }

    int recentKeys() {
        return recent.entries().size();
    }

    interface Commit {
        void run() throws IOException;
    }

    /** Moves the recent changes into the tree. If that fails half way, the map reads as before. */
    void settle(Commit commit) throws IOException {
        for (var changes : Iterables.partition(recent.all(), MOVED_AT_ONCE)) {
            changes.forEach(change -> tree.set(change.getKey(), unlessRemoved(change.getValue())));
            commit.run();
        }
        recent.entries().clear();
    }

    private static final class Merged extends AbstractIterator<Map.Entry<byte[], byte[]>> {
        private final PeekingIterator<Map.Entry<byte[], byte[]>> newer;
        private final PeekingIterator<Map.Entry<byte[], byte[]>> older;

        Merged(Iterable<Map.Entry<byte[], byte[]>> newer, Iterable<Map.Entry<byte[], byte[]>> older) {
            this.newer = Iterators.peekingIterator(newer.iterator());
            this.older = Iterators.peekingIterator(older.iterator());
        }

        @Override
        protected Map.@Nullable Entry<byte[], byte[]> computeNext() {
            while (newer.hasNext()) {
                int order = older.hasNext() ? Arrays.compareUnsigned(nextKey(older), nextKey(newer)) : 1;
                if (order < 0) {
                    return older.next();
                }
                if (order == 0) {
                    older.next();
                }
                Map.Entry<byte[], byte[]> change = requireNonNull(newer.next());
                if (unlessRemoved(change.getValue()) != null) {
                    return change;
                }
            }
            return older.hasNext() ? older.next() : endOfData();
        }

        private static byte[] nextKey(PeekingIterator<Map.Entry<byte[], byte[]>> entries) {
            return requireNonNull(entries.peek()).getKey();
        }
    }
}
