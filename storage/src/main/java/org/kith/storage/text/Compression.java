package org.kith.storage.text;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;

/** The compressed formats that are read, each with its first bytes in hex. */
enum Compression {
    GZIP("gzip", "1f8b"),
    BZIP2("bzip2", "425a683[1-9](314159265359|177245385090)"),
    XZ("xz", "fd377a585a00"),
    /** The second form is a skippable frame, with which pzstd starts. */
    ZSTD("Zstandard", "28b52ffd|5.2a4d18");

    static final int MAGIC_BYTES = 10;

    /** What {@code zstd --long=31} writes. The library's own limit is 27. */
    private static final int MAX_ZSTD_WINDOW_LOG = 31;

    private final String label;
    private final Pattern magic;

    Compression(String label, String magic) {
        this.label = label;
        this.magic = Pattern.compile(magic);
    }

    static Optional<Compression> of(byte[] head) {
        String hex = HexFormat.of().formatHex(head);
        return Arrays.stream(values())
                .filter(format -> format.magic.matcher(hex).lookingAt())
                .findFirst();
    }

    String label() {
        return label;
    }

    /**
     * Decompresses one member, and leaves the input just behind it. Zstandard reads all that are left.
     *
     * @param in must support marks
     */
    InputStream open(InputStream in) throws IOException {
        return switch (this) {
            case GZIP -> GzipCompressorInputStream.builder().setInputStream(in).get();
            case BZIP2 -> new BZip2CompressorInputStream(in);
            case XZ ->
                XZCompressorInputStream.builder()
                        .setInputStream(in)
                        .setMemoryLimitKiB(halfOfHeapKiB())
                        .get();
            case ZSTD -> new ZstdInputStreamNoFinalizer(new LastByteApart(in)).setLongMax(MAX_ZSTD_WINDOW_LOG);
        };
    }

    private static int halfOfHeapKiB() {
        return (int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 2 / 1024);
    }

    /**
     * Gives the last byte in a read of its own. The Zstandard library does not notice that a frame is cut off if all of
     * it came in the same read as the end of the frame before.
     */
    private static final class LastByteApart extends FilterInputStream {
        LastByteApart(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            in.mark(length);
            int ahead = in.readNBytes(into, offset, length);
            in.reset();
            return in.read(into, offset, ahead > 1 ? ahead - 1 : length);
        }
    }
}
