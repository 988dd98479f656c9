package org.kith.overlay.state;

import com.google.common.collect.AbstractIterator;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.PriorityQueue;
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
        bytes += bytes(key, value);
    }

    static long bytes(byte[] key, byte @Nullable [] value) {
        return ENTRY_BYTES + key.length + (value == null ? 0L : value.length);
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
        PriorityQueue<Layer> layers = new PriorityQueue<>();
        for (Iterator<Map.Entry<byte[], byte[]>> changes : newestFirst) {
            if (changes.hasNext()) {
                layers.add(new Layer(layers.size(), changes));
            }
        }
        return new AbstractIterator<>() {
            private byte @Nullable [] last;

            @Override
            protected Map.@Nullable Entry<byte[], byte[]> computeNext() {
                for (Layer least = layers.poll(); least != null; least = layers.poll()) {
                    Map.Entry<byte[], byte[]> entry = least.head;
                    if (least.rest.hasNext()) {
                        least.head = least.rest.next();
                        layers.add(least);
                    }
                    boolean hidden = Arrays.equals(entry.getKey(), last);
                    last = entry.getKey();
                    if (!hidden && (keepRemovals || !isRemoval(entry.getValue()))) {
                        return entry;
                    }
                }
                return endOfData();
            }
        };
    }

    private static final class Layer implements Comparable<Layer> {
        final int age;
        final Iterator<Map.Entry<byte[], byte[]>> rest;
        Map.Entry<byte[], byte[]> head;

        Layer(int age, Iterator<Map.Entry<byte[], byte[]>> changes) {
            this.age = age;
            rest = changes;
            head = changes.next();
        }

        @Override
        public int compareTo(Layer other) {
            int order = Arrays.compareUnsigned(head.getKey(), other.head.getKey());
            return order != 0 ? order : Integer.compare(age, other.age);
        }
    }
}
