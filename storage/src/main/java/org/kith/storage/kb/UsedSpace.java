package org.kith.storage.kb;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.kith.overlay.KithException;

/** How much of its sparse files a TDB2 database has used, by its own account. */
final class UsedSpace {
    private static final int BLOCK_BYTES = 8192;
    private static final List<String> TREES = List.of("SPO", "OSP", "GSPO", "GOSP", "SPOG", "OSPG", "nodes");

    private UsedSpace() {}

    /**
     * Refuses a database of which a file is missing or cut short. TDB2 would take that index for an empty one, and
     * write over the rest.
     */
    static void requireWhole(Path database) {
        var unused = indexBytes(database);
        requireLength(database.resolve("nodes-data.obj"), state(database.resolve("nodes-data.bdf"), 2)[0]);
    }

    /** Each tree's state holds its root, and how many blocks its two files have handed out. */
    static long indexBytes(Path database) {
        long bytes = 0;
        for (String tree : TREES) {
            long[] state = state(database.resolve(tree + ".bpt"), 3);
            bytes += requireLength(database.resolve(tree + ".idn"), state[1] * BLOCK_BYTES);
            bytes += requireLength(database.resolve(tree + ".dat"), state[2] * BLOCK_BYTES);
        }
        return bytes;
    }

    private static long[] state(Path file, int count) {
        requireLength(file, (long) count * Long.BYTES);
        long[] numbers = new long[count];
        try {
            ByteBuffer.wrap(Files.readAllBytes(file)).asLongBuffer().get(numbers);
        } catch (IOException e) {
            throw new KithException("cannot read " + file + ": " + e, e);
        }
        return numbers;
    }

    private static long requireLength(Path file, long bytes) {
        try {
            if (Files.size(file) < bytes) {
                throw damaged(file, "is cut short");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw damaged(file, "is missing");
        } catch (IOException e) {
            throw new KithException("cannot read " + file + ": " + e, e);
        }
    }

    private static KithException damaged(Path file, String how) {
        return new KithException("a knowledge base is damaged: " + file + " " + how + "; it is left as it is");
    }
}
