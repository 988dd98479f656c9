package org.kith.overlay.state;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Any of Java's sorted maps, seen as a {@link ByteMap}. */
record JavaMap(NavigableMap<byte[], byte[]> entries) implements ByteMap {
    JavaMap() {
        this(new TreeMap<>(Arrays::compareUnsigned));
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        return entries.get(key);
    }

    @Override
    public void set(byte[] key, byte @Nullable [] value) {
        if (value == null) {
            entries.remove(key);
        } else {
            entries.put(key, value);
        }
    }

    @Override
    public Iterable<Map.Entry<byte[], byte[]>> between(byte[] from, byte @Nullable [] to) {
        return (to == null ? entries.tailMap(from, true) : entries.subMap(from, true, to, false)).entrySet();
    }
}
