package org.kith.storage.read.spool;

import com.google.common.base.Preconditions;
import com.google.common.collect.AbstractIterator;
import com.google.common.primitives.Ints;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.storage.cancel.Cancellation;

/**
 * Records that are appended and then read back by range. They stay on the heap while few, and then move to a temporary
 * file. It avoids a FileChannel, which one reader's interrupt would close for all.
 */
public final class SpillFile implements AutoCloseable {
    private static final int TAIL = 1 << 22;
    private static final int READ_BUFFER = 1 << 15;

    private final ByteArrayOutputStream tail = new ByteArrayOutputStream();
    private byte @Nullable [] small;
    private @Nullable RandomAccessFile file;
    private @Nullable File name;
    private long written;
    private boolean closed;

    /** Where the next record will start. */
    synchronized long end() {
        return written + tail.size();
    }

    synchronized void append(byte[] record) {
        tail.writeBytes(Ints.toByteArray(record.length));
        tail.writeBytes(record);
        small = null;
        if (tail.size() >= TAIL) {
            flush();
        }
    }

    private void flush() {
        try {
            if (file == null) {
                name = Files.createTempFile("kith-load-", ".tmp").toFile();
                file = new RandomAccessFile(name, "rw");
                // Where the system lets an open file be deleted, not even a crash leaves it behind.
                name = name.delete() ? null : name;
            }
            file.seek(written);
            file.write(tail.toByteArray());
            written += tail.size();
            tail.reset();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** The records between two values of {@link #end}. The iterator holds nothing that needs closing. */
    Iterator<byte[]> records(long from, long to) {
        return new AbstractIterator<>() {
            private ByteBuffer buffer = ByteBuffer.allocate(0);
            private long next = from;

            @Override
            protected byte @Nullable [] computeNext() {
                Cancellation.check();
                if (next == to) {
                    return endOfData();
                }
                byte[] record = new byte[take(Integer.BYTES).getInt()];
                take(record.length).get(record);
                return record;
            }

            private ByteBuffer take(int count) {
                if (buffer.remaining() < count) {
                    buffer = ByteBuffer.wrap(read(next, (int) Math.min(to - next, Math.max(count, READ_BUFFER))));
                }
                next += count;
                return buffer;
            }
        };
    }

    private synchronized byte[] read(long position, int count) {
        Preconditions.checkState(!closed, "the documents are closed");
        if (file == null) {
            small = small == null ? tail.toByteArray() : small;
            return Arrays.copyOfRange(small, (int) position, (int) position + count);
        }
        try {
            if (position + count > written) {
                flush();
            }
            byte[] bytes = new byte[count];
            file.seek(position);
            file.readFully(bytes);
            return bytes;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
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
