package org.kith.overlay.wire;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import java.util.Arrays;
import java.util.OptionalLong;

/** Zstandard at its fastest usual level. Compressed bytes are told from plain ones by their magic number. */
public final class Compressor {
    /** Nothing expands to more: room for a batch that holds a few terms of the greatest allowed size. */
    public static final int MOST_BYTES = 128 << 20;

    public static final int HEADER_BYTES = 18;

    private static final byte[] MAGIC = {0x28, (byte) 0xb5, 0x2f, (byte) 0xfd};

    // A context takes longer to make than a small block takes to compress.
    private static final ThreadLocal<ZstdCompressCtx> COMPRESSING =
            ThreadLocal.withInitial(() -> new ZstdCompressCtx().setLevel(1));
    private static final ThreadLocal<ZstdDecompressCtx> EXPANDING = ThreadLocal.withInitial(ZstdDecompressCtx::new);

    private Compressor() {}

    /** The same bytes if they are fewer than the threshold, or would not shrink. They must not start with the magic number. */
    public static byte[] compress(byte[] plain, int threshold) {
        if (plain.length < threshold || plain.length > MOST_BYTES) {
            return plain;
        }
        byte[] compressed = COMPRESSING.get().compress(plain);
        return compressed.length < plain.length ? compressed : plain;
    }

    /** The length that compressed bytes claim to expand to, from their first {@link #HEADER_BYTES}. Nothing for plain ones. */
    public static OptionalLong expandedSize(byte[] bytes) {
        return bytes.length < MAGIC.length || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)
                ? OptionalLong.empty()
                : OptionalLong.of(Zstd.getFrameContentSize(bytes));
    }

    /** Undoes {@link #compress}, or throws a {@link WireException}. */
    public static byte[] expand(byte[] bytes) {
        try {
            OptionalLong claimed = expandedSize(bytes);
            if (claimed.isEmpty()) {
                return bytes;
            }
            long size = claimed.getAsLong();
            if (size < 0 || size > MOST_BYTES) {
                throw new WireException("compressed bytes of an unknown or too large size", null);
            }
            return EXPANDING.get().decompress(bytes, (int) size);
        } catch (ZstdException e) {
            throw new WireException("compressed bytes that are damaged: " + e.getMessage(), e);
        }
    }
}
