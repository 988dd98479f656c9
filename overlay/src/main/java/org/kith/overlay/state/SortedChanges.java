package org.kith.overlay.state;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;

/** The latest change to each of some keys, in key order. They lie over older data, so removals are kept too. */
@Internal
public final class SortedChanges implements Iterable<Map.Entry<byte[], byte[]>> {
    /** Stands for a removed key, and is told from an empty value by its identity. */
    static final byte[] REMOVED = new byte[0];

    /** What an entry takes on the heap beside its bytes. */
    private static final int ENTRY_BYTES = 80;

    private final NavigableMap<byte[], byte[]> entries = new TreeMap<>(Arrays::compareUnsigned);
    private long bytes;

    static boolean isRemoval(byte[] value) {
        return value == REMOVED;
    }

    /** Without a value, removes the key. */
    public void set(byte[] key, byte @Nullable [] value) {
        entries.put(key, value == null ? REMOVED : value);
        bytes += ENTRY_BYTES + key.length + (value == null ? 0 : value.length);
    }

    byte @Nullable [] get(byte[] key, Supplier<byte @Nullable []> older) {
        byte[] value = entries.get(key);
        return value == null ? older.get() : isRemoval(value) ? null : value;
    }

    Iterator<Map.Entry<byte[], byte[]>> between(byte[] from, byte @Nullable [] to) {
        return new JavaMap(entries).between(from, to).iterator();
    }

    @Override
    public Iterator<Map.Entry<byte[], byte[]>> iterator() {
        return entries.entrySet().iterator();
    }

    /** Roughly what they take on the heap. A key that was changed twice counts twice. */
    public long bytes() {
        return bytes;
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    void clear() {
        entries.clear();
        bytes = 0;
    }

    /** Merges sorted layers, the newest first, in which each hides the keys of the later ones. */
    static Iterator<Map.Entry<byte[], byte[]>> merged(
            List<Iterator<Map.Entry<byte[], byte[]>>> newestFirst, boolean keepRemovals) {
        List<PeekingIterator<Map.Entry<byte[], byte[]>>> layers = new ArrayList<>();
        newestFirst.forEach(layer -> layers.add(Iterators.peekingIterator(layer)));
        return new AbstractIterator<>() {
            @Override
            protected Map.@Nullable Entry<byte[], byte[]> computeNext() {
                while (true) {
                    layers.removeIf(layer -> !layer.hasNext());
                    if (layers.isEmpty()) {
                        return endOfData();
                    }
                    var least = layers.get(0);
                    for (var layer : layers.subList(1, layers.size())) {
                        int order = Arrays.compareUnsigned(key(layer), key(least));
                        if (order < 0) {
                            least = layer;
                        } else if (order == 0) {
                            layer.next();
                        }
                    }
                    Map.Entry<byte[], byte[]> entry = requireNonNull(least.next());
                    if (keepRemovals || !isRemoval(entry.getValue())) {
                        return entry;
                    }
                }
            }
        };
    }

    private static byte[] key(PeekingIterator<Map.Entry<byte[], byte[]>> layer) {
        return requireNonNull(layer.peek()).getKey();
    }
}
