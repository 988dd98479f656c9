package org.kith.overlay.state.format1;

import java.io.IOException;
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
final class RedoLog {
    private static final int HEADER_BYTES = 3 * Integer.BYTES;

    private RedoLog() {}

    /** Hands over each whole commit, oldest first. Only the last can have been cut short, and that one is dropped. */
    static void replay(Path path, Consumer<byte[]> reader) throws IOException {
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
}
