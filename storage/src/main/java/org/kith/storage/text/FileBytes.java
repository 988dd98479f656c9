package org.kith.storage.text;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;

/** A file's bytes, unpacked. Fails with a {@link KithException}, which parsers cannot take for the end of input. */
final class FileBytes extends InputStream {
    private static final int BUFFER = 1 << 16;

    // Browsers and servers now and then pack a packed file again.
    private static final int MAX_LAYERS = 4;

    private static final Pattern BZIP2 = Pattern.compile("425a683[1-9](314159265359|177245385090)");
    private static final Map<String, String> OTHER_PACKINGS =
            Map.of("504b0304", "zip", "fd377a585a00", "xz", "28b52ffd", "Zstandard", "377abcaf271c", "7z");

    private final String name;
    private InputStream in;
    private @Nullable String packing;

    private FileBytes(InputStream in, String name) {
        this.in = new BufferedInputStream(in, BUFFER);
        this.name = name;
    }

    static FileBytes open(Path file) {
        if (Files.isDirectory(file)) {
            throw new KithException(file + ": is a folder; name a file in it");
        }
        try {
            // Unlike a channel's stream, this one also reads pipes.
            return open(new FileInputStream(file.toFile()), file.toString());
        } catch (FileNotFoundException e) {
            throw new KithException(
                    Files.notExists(file)
                            ? file + ": no such file; check the name and the working folder"
                            : file + ": cannot be opened; check the path and its permissions",
                    e);
        }
    }

    static FileBytes open(InputStream in, String name) {
        FileBytes bytes = new FileBytes(in, name);
        try {
            bytes.unpack();
            return bytes;
        } catch (RuntimeException e) {
            bytes.close();
            throw e;
        }
    }

    private void unpack() {
        try {
            for (int layer = 0; layer < MAX_LAYERS; layer++) {
                String magic = HexFormat.of().formatHex(peek(10));
                if (magic.startsWith("1f8b")) {
                    packing = "gzip";
                    in = new BufferedInputStream(gunzip(in), BUFFER);
                } else if (BZIP2.matcher(magic).matches()) {
                    packing = "bzip2";
                    in = new BufferedInputStream(new BZip2CompressorInputStream(in, true), BUFFER);
                } else {
                    refuseOtherPacking(magic);
                    return;
                }
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static InputStream gunzip(InputStream packed) throws IOException {
        return GzipCompressorInputStream.builder()
                .setInputStream(packed)
                .setDecompressConcatenated(true)
                .get();
    }

    private void refuseOtherPacking(String magic) {
        OTHER_PACKINGS.forEach((start, format) -> {
            if (magic.startsWith(start)) {
                throw new KithException(name + ": is packed with " + format
                        + "; unpack it first (gzip and bzip2 are read as they are)");
            }
        });
    }

    String name() {
        return name;
    }

    /** Up to {@code count} of the next bytes, which stay unread. */
    byte[] peek(int count) {
        try {
            in.mark(count);
            byte[] head = in.readNBytes(count);
            in.reset();
            return head;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public int read() {
        try {
            return in.read();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public int read(byte[] into, int offset, int length) {
        try {
            return in.read(into, offset, length);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public void close() {
        try {
            in.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private KithException failure(IOException e) {
        return new KithException(
                packing == null
                        ? name + ": cannot be read: " + e.getMessage()
                        : name + ": the " + packing + " data is truncated or damaged; fetch or pack the file again",
                e);
    }
}
