package org.kith.overlay.state;

import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;

/**
 * A map in the order of its keys' unsigned bytes. No array may be changed once it is in the map, nor the map while a
 * range of it is read. For one thread at a time.
 */
@Internal
public interface ByteMap {
    static ByteMap onHeap() {
        return new JavaMap();
    }

    /** Several times smaller, and slower to read once it is large. */
    static ByteMap compact() {
        return new CompactMap();
    }

    byte @Nullable [] get(byte[] key);

    /** Without a value, removes the key. */
    void set(byte[] key, byte @Nullable [] value);

    /** From one key up to but without another that is not below it, or else to the end. */
    Iterable<Map.Entry<byte[], byte[]>> between(byte[] from, byte @Nullable [] to);

    /** Runs work that may read many short ranges, which a map on disk then does faster. */
    default <T> T readingMuch(Supplier<T> work) {
        return work.get();
    }

    default Iterable<Map.Entry<byte[], byte[]>> all() {
        return between(new byte[0], null);
    }
}
