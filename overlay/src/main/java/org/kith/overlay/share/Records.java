package org.kith.overlay.share;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.ring.Id;
import org.kith.overlay.state.ByteMap;

/**
 * A node's records in order of key space, key and name. A key space keeps one kind of record together, and a name tells
 * the records of one key apart. Only for use inside a {@link Share}'s handlers.
 */
public final class Records {
    /** Where the name begins in a record's {@linkplain #address address}. */
    public static final int NAME_OFFSET = 1 + 2 * Long.BYTES;

    private final ByteMap map;
    private final Runnable beforeFirstWrite;
    private final BiConsumer<byte[], byte @Nullable []> changes;
    private boolean writing;

    @Internal
    public Records(ByteMap map, Runnable beforeFirstWrite, BiConsumer<byte[], byte @Nullable []> changes) {
        this.map = map;
        this.beforeFirstWrite = beforeFirstWrite;
        this.changes = changes;
    }

    static Records readOnly(ByteMap map) {
        return new Records(
                map,
                () -> {
                    throw new IllegalStateException("these records are only to be read");
                },
                (address, value) -> {});
    }

    /** A record's key space, key and name, as bytes that sort in that order. */
    public static byte[] address(int keySpace, Id key, byte[]... name) {
        int length = NAME_OFFSET;
        for (byte[] part : name) {
            length += part.length;
        }
        ByteBuffer bytes = ByteBuffer.allocate(length)
                .put((byte) keySpace)
                .putLong(key.domain() - Long.MIN_VALUE)
                .putLong(key.position() - Long.MIN_VALUE);
        for (byte[] part : name) {
            bytes.put(part);
        }
        return bytes.array();
    }

    /** The first address after all that begin with the prefix. */
    public static byte[] after(byte[] prefix) {
        int last = prefix.length - 1;
        while (prefix[last] == (byte) 0xff) {
            last--;
        }
        byte[] next = Arrays.copyOf(prefix, last + 1);
        next[last]++;
        return next;
    }

    @Internal
    public static Id key(byte[] address) {
        ByteBuffer bytes = ByteBuffer.wrap(address);
        return new Id(bytes.getLong(1) + Long.MIN_VALUE, bytes.getLong(1 + Long.BYTES) + Long.MIN_VALUE);
    }

    /** Writes without reading. Neither array may be changed afterwards. */
    public void put(byte[] address, byte[] value) {
        startWriting();
        map.set(address, value);
        changes.accept(address, value);
    }

    private void startWriting() {
        if (!writing) {
            beforeFirstWrite.run();
            writing = true;
        }
    }

    /** Returns whether there was such a record. */
    public boolean remove(byte[] address) {
        startWriting();
        boolean was = map.get(address) != null;
        if (was) {
            map.set(address, null);
            changes.accept(address, null);
        }
        return was;
    }

    public byte @Nullable [] get(byte[] address) {
        return map.get(address);
    }

    /** The addresses that begin with the prefix, and their values. */
    public Iterable<Map.Entry<byte[], byte[]>> under(byte[] prefix) {
        return map.between(prefix, after(prefix));
    }

    /** Addresses and values, from one address up to but without another. */
    public Iterable<Map.Entry<byte[], byte[]>> between(byte[] from, byte[] to) {
        return Arrays.compareUnsigned(from, to) < 0 ? map.between(from, to) : List.of();
    }
}
