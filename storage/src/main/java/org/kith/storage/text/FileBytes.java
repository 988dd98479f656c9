package org.kith.storage.text;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.kith.overlay.KithException;

/** A file's bytes, unpacked. Fails with a {@link KithException}, which parsers cannot take for the end of input. */
final class FileBytes extends InputStream {
    private static final int BUFFER = 1 << 16;

    // Browsers and servers now and then pack a packed file again.
    private static final int MAX_LAYERS = 4;

    private static final Map<String, String> OTHER_PACKINGS = Map.of(
            "377abcaf271c",
            "7z",
            "526172211a07",
            "RAR",
            "04224d18",
            "LZ4",
            "4c5a495001",
            "lzip",
            "1f9d90",
            "compress",
            "5d00008000",
            "LZMA");

    private final String name;
    private final InputStream in;
    private final int layers;

    private FileBytes(InputStream in, String name, int layers) {
        this.in = new BufferedInputStream(in, BUFFER);
        this.name = name;
        this.layers = layers;
    }

    /** @param name what messages call the file */
    static FileBytes open(Path file, String name) {
        if (Files.isDirectory(file)) {
            throw new KithException(name + ": is a folder; name a file in it");
        }
        try {
            // Unlike a channel's stream, this one also reads pipes.
            return open(new FileInputStream(file.toFile()), name);
        } catch (FileNotFoundException e) {
            throw new KithException(
                    Files.notExists(file)
                            ? name + ": no such file; check the name and the working folder"
                            : name + ": cannot be opened; check the path and its permissions",
                    e);
        }
    }

    static FileBytes open(InputStream in, String name) {
        return new FileBytes(in, name, 0).unpacked();
    }

    private FileBytes unpacked() {
        Optional<Compression> format;
        try {
            byte[] magic = peek(Compression.MAGIC_BYTES);
            refuseOtherPacking(HexFormat.of().formatHex(magic));
            format = Compression.of(magic);
            if (format.isPresent() && layers == MAX_LAYERS) {
                throw new KithException(name + ": is compressed more than " + MAX_LAYERS + " times; unpack it first");
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        return format.isEmpty()
                ? this
                : new FileBytes(new Decompressed(this, format.get()), name, layers + 1).unpacked();
    }

    private void refuseOtherPacking(String magic) {
        OTHER_PACKINGS.forEach((start, format) -> {
            if (magic.startsWith(start)) {
                throw new KithException(name + ": is packed with " + format
                        + "; unpack it first (gzip, bzip2, xz, Zstandard, zip and tar are read as they are)");
            }
        });
    }

    /** Whether these bytes differ from the file's own. */
    boolean wasCompressed() {
        return layers > 0;
    }

    /** Skips the zeros that fill a last block, and the line ends that servers add. Returns whether anything follows. */
    boolean skipPadding() {
        int next;
        do {
            mark(1);
            next = read();
        } while (next == 0 || next == '\n' || next == '\r');
        if (next >= 0) {
            reset();
        }
        return next >= 0;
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
    public boolean markSupported() {
        return true;
    }

    @Override
    public void mark(int limit) {
        in.mark(limit);
    }

    @Override
    public void reset() {
        try {
            in.reset();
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

    /** A stream that reads ahead wraps the failures of its thread, and an interrupt of the one that waits for it. */
    private RuntimeException failure(IOException e) {
        if (e instanceof InterruptedIOException) {
            return new CancellationException("cancelled");
        }
        if (e.getCause() instanceof KithException own) {
            return own;
        }
        return new KithException(name + ": cannot be read: " + e.getMessage(), e);
    }

    static KithException damaged(String name, String what, Exception cause) {
        return new KithException(
                name + ": the " + what + " is truncated or damaged; fetch or pack the file again", cause);
    }
}
