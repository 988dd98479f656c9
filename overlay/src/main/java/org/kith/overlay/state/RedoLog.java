package org.kith.overlay.state;

import com.google.common.primitives.Ints;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;

/**
 * The commits that a database's trees may not hold yet, one after another in a file. A commit is its length, the
 * checksum of that, the checksum of its body, and its body.
 */
final class RedoLog implements AutoCloseable {
    private static final int HEADER_BYTES = 3 * Integer.BYTES;

    private final Path path;
    private final RandomAccessFile file;
    private long end;

    private RedoLog(Path path) throws IOException {
        this.path = path;
        file = new RandomAccessFile(path.toFile(), "rw");
    }

    /** Makes it only for a new database, since an old one may have commits that are nowhere else. */
    static RedoLog of(Path database, boolean isNew) throws IOException {
        Path path = database.resolveSibling(database.getFileName() + ".log");
        if (!Files.exists(path)) {
            if (!isNew) {
                throw new KithException(path + " is missing; put it back, or name another folder");
            }
            PageFile.syncFolderOf(Files.createFile(path));
        }
        return new RedoLog(path);
    }

    /** Hands over each whole commit, oldest first. Only the last can have been cut short, and that one is dropped. */
    void replay(Consumer<byte[]> reader) throws IOException {
        byte[] bytes = Files.readAllBytes(path);
        int at = 0;
        for (byte[] body = bodyAt(bytes, at); body != null; body = bodyAt(bytes, at)) {
            reader.accept(body);
            at += HEADER_BYTES + body.length;
        }
        // A power cut may leave any part of the last commit unwritten, but leaves no whole commit after it.
        for (int later = at + Math.max(1, HEADER_BYTES + lengthAt(bytes, at)); later < bytes.length; later++) {
            if (bodyAt(bytes, later) != null) {
                throw new KithException(path + " is damaged at byte " + at + "; it is left as it is");
            }
        }
        end = at;
    }

    /** Far below zero where no header stands. */
    private static int lengthAt(byte[] bytes, int at) {
        ByteBuffer header = ByteBuffer.wrap(bytes);
        return bytes.length - at >= HEADER_BYTES
                        && header.getInt(at + Integer.BYTES) == checksum(bytes, at, Integer.BYTES)
                        && header.getInt(at) > 0
                ? header.getInt(at)
                : Integer.MIN_VALUE;
    }

    private static byte @Nullable [] bodyAt(byte[] bytes, int at) {
        int length = lengthAt(bytes, at);
        int start = at + HEADER_BYTES;
        return length > 0
                        && length <= bytes.length - start
                        && ByteBuffer.wrap(bytes).getInt(start - Integer.BYTES) == checksum(bytes, start, length)
                ? Arrays.copyOfRange(bytes, start, start + length)
                : null;
    }

    private static int checksum(byte[] bytes, int from, int length) {
        var crc = new CRC32C();
        crc.update(bytes, from, length);
        return (int) crc.getValue();
    }

    /** Durable when it returns. */
    void append(byte[] body) throws IOException {
        byte[] length = Ints.toByteArray(body.length);
        byte[] commit = ByteBuffer.allocate(HEADER_BYTES + body.length)
                .put(length)
                .putInt(checksum(length, 0, length.length))
                .putInt(checksum(body, 0, body.length))
                .put(body)
                .array();
        if (file.length() > end) {
            cut();
        }
        try {
            file.seek(end);
            file.write(commit);
            file.getFD().sync();
        } catch (IOException e) {
            cut();
            throw e;
        }
        end += commit.length;
    }

    /** Durably, or old commits could turn up behind new ones. */
    private void cut() throws IOException {
        file.setLength(end);
        file.getFD().sync();
    }

    long bytes() {
        return end;
    }

    void clear() throws IOException {
        end = 0;
        cut();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
