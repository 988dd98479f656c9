package org.kith.storage.kb;

import java.io.ByteArrayOutputStream;
import org.apache.jena.dboe.base.file.BinaryDataFile;
import org.apache.jena.tdb2.store.nodetable.NodeTableTRDF;

/**
 * One transaction's buffered view of TDB2's file of terms. TDB2 reads and writes a term a few bytes at a time, and
 * makes a system call for each such step, which is a good part of the cost of a load.
 */
final class BufferedTermFile implements BinaryDataFile {
    private static final int WRITE_BYTES = 1 << 16;
    private static final int READ_BYTES = 1 << 12;

    /** Also the lock under which TDB2's transactions take turns at the file. */
    private final NodeTableTRDF shared;

    private final ByteArrayOutputStream unwritten = new ByteArrayOutputStream();
    private long length;

    // The file only grows, so what was read stays true.
    private final byte[] window = new byte[READ_BYTES];
    private long windowStart;
    private int windowLength;

    BufferedTermFile(NodeTableTRDF shared) {
        this.shared = shared;
        this.length = shared.getData().length();
    }

    @Override
    public long write(byte[] bytes, int offset, int count) {
        long start = length;
        unwritten.write(bytes, offset, count);
        length += count;
        if (unwritten.size() >= WRITE_BYTES) {
            flush();
        }
        return start;
    }

    /** Must come before the commit. */
    void flush() {
        if (unwritten.size() > 0) {
            synchronized (shared) {
                shared.getData().write(unwritten.toByteArray());
            }
            unwritten.reset();
        }
    }

    @Override
    public int read(long position, byte[] into, int offset, int count) {
        if (position < windowStart || position >= windowStart + windowLength) {
            if (position >= length) {
                return -1;
            }
            flush();
            synchronized (shared) {
                windowLength =
                        shared.getData().read(position, window, 0, (int) Math.min(READ_BYTES, length - position));
            }
            windowStart = position;
            if (windowLength <= 0) {
                return -1;
            }
        }
        int from = (int) (position - windowStart);
        int given = Math.min(count, windowLength - from);
        System.arraycopy(window, from, into, offset, given);
        return given;
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public void sync() {
        flush();
    }

    @Override
    public void truncate(long size) {
        throw new UnsupportedOperationException("only the transaction's abort cuts the file");
    }

    // The database opens and closes the file.

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void open() {}

    @Override
    public void close() {}
}
