package org.kith.overlay.state;

import com.google.common.collect.AbstractIterator;
import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.UnsafeByteOperations;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.wire.Compressor;

/**
 * Changes in key order, packed: each key as the length that it shares with the one before and the rest, then its value's
 * length plus one (0 for a removal) and the value. The whole is compressed. Replicas get their writes in this form.
 */
@Internal
public record SortedBlock(ByteString bytes) {
    /** Small blocks gain too little from compression. */
    private static final int COMPRESSED_FROM = 512;

    public static SortedBlock of(SortedChanges changes) {
        return of(changes.iterator(), Long.MAX_VALUE);
    }

    /** Takes changes until they run out, or have so many bytes before compression. */
    static SortedBlock of(Iterator<Map.Entry<byte[], byte[]>> sorted, long enough) {
        var packed = new ByteArrayOutputStream();
        CodedOutputStream out = CodedOutputStream.newInstance(packed);
        try {
            for (byte[] last = {}; out.getTotalBytesWritten() < enough && sorted.hasNext(); ) {
                Map.Entry<byte[], byte[]> change = sorted.next();
                byte[] key = change.getKey();
                byte[] value = change.getValue();
                int shared = Math.max(0, Arrays.mismatch(last, key));
                out.writeUInt32NoTag(shared);
                out.writeUInt32NoTag(key.length - shared);
                out.writeRawBytes(key, shared, key.length - shared);
                out.writeUInt32NoTag(SortedChanges.isRemoval(value) ? 0 : value.length + 1);
                out.writeRawBytes(value);
                last = key;
            }
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        // The first byte is 0, since the first key shares nothing. So no plain block looks like a compressed one.
        return new SortedBlock(
                UnsafeByteOperations.unsafeWrap(Compressor.compress(packed.toByteArray(), COMPRESSED_FROM)));
    }

    /** Its length before compression. */
    long plainBytes() {
        return Compressor.expandedSize(bytes.substring(0, Math.min(bytes.size(), Compressor.HEADER_BYTES))
                        .toByteArray())
                .orElse(bytes.size());
    }

    public void applyTo(ByteMap map) {
        changes()
                .forEachRemaining(change -> map.set(
                        change.getKey(), SortedChanges.isRemoval(change.getValue()) ? null : change.getValue()));
    }

    Iterator<Map.Entry<byte[], byte[]>> changes() {
        CodedInputStream in = CodedInputStream.newInstance(Compressor.expand(bytes.toByteArray()));
        return new AbstractIterator<>() {
            private byte[] last = {};

            @Override
            protected Map.@Nullable Entry<byte[], byte[]> computeNext() {
                try {
                    if (in.isAtEnd()) {
                        return endOfData();
                    }
                    int shared = in.readRawVarint32();
                    byte[] rest = in.readByteArray();
                    if (shared < 0 || shared > last.length) {
                        throw new IOException("a key shares more than there is");
                    }
                    last = Arrays.copyOf(last, shared + rest.length);
                    System.arraycopy(rest, 0, last, shared, rest.length);
                    int length = in.readRawVarint32();
                    return Map.entry(last, length == 0 ? SortedChanges.REMOVED : in.readRawBytes(length - 1));
                } catch (IOException e) {
                    throw new KithException("a block of records is damaged: " + e.getMessage(), e);
                }
            }
        };
    }
}
