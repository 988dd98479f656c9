package org.kith.storage.read.spool;

import static java.util.Objects.requireNonNull;

import com.github.luben.zstd.Zstd;
import com.google.common.base.Preconditions;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;

/**
 * Blocks of bytes that are written once and read back. The first few stay on the heap, and the others go compressed to
 * a temporary file. It avoids a FileChannel, which one reader's interrupt would close for all.
 */
public final class SpillFile implements AutoCloseable {
    private static final int HEAP_BYTES = 1 << 22;

    /** Zstandard without entropy coding of literals: the file is short-lived, so speed counts for more than size. */
    private static final int LEVEL = -1;

    /** Where a block is. */
    sealed interface Block {}

    private record OnHeap(int number) implements Block {}

    private record InFile(long position, int packedLength, int length) implements Block {}

    private final List<byte[]> onHeap = new ArrayList<>();
    private long heapBytes;
    private @Nullable RandomAccessFile file;
    private @Nullable File name;
    private long written;
    private boolean closed;

    synchronized Block write(byte[] bytes) {
        if (heapBytes + bytes.length <= HEAP_BYTES) {
            heapBytes += bytes.length;
            onHeap.add(bytes);
            return new OnHeap(onHeap.size() - 1);
        }
        try {
            if (file == null) {
                name = Files.createTempFile("kith-load-", ".tmp").toFile();
                file = new RandomAccessFile(name, "rw");
                // Where the system lets an open file be deleted, not even a crash leaves it behind.
                name = name.delete() ? null : name;
            }
            byte[] packed = Zstd.compress(bytes, LEVEL);
            file.seek(written);
            file.write(packed);
            Block block = new InFile(written, packed.length, bytes.length);
            written += packed.length;
            return block;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** The caller must not change the bytes. */
    byte[] read(Block block) {
        byte[] stored = stored(block);
        return block instanceof InFile packed ? Zstd.decompress(stored, packed.length()) : stored;
    }

    private synchronized byte[] stored(Block block) {
        Preconditions.checkState(!closed, "the documents are closed");
        if (!(block instanceof InFile place)) {
            return onHeap.get(((OnHeap) block).number());
        }
        try {
            byte[] bytes = new byte[place.packedLength()];
            requireNonNull(file).seek(place.position());
            file.readFully(bytes);
            return bytes;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        onHeap.clear();
        try {
            if (file != null) {
                file.close();
            }
            if (name != null) {
                Files.deleteIfExists(name.toPath());
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    public static KithException failure(IOException e) {
        return new KithException(
                "cannot keep the load in " + System.getProperty("java.io.tmpdir") + ": " + e.getMessage()
                        + "; free some space there, or set java.io.tmpdir",
                e);
    }
}
