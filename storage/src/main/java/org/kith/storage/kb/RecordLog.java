package org.kith.storage.kb;

import com.github.luben.zstd.Zstd;
import com.google.common.primitives.Bytes;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Numbered records on the heap, in compressed blocks. It only grows, so a reader needs no copy. Thread-safe. */
final class RecordLog {
    /** Small, since reading one record out of order costs a whole block. */
    private static final int BLOCK_BYTES = 1 << 14;

    private static final int LEVEL = 1;

    private final List<byte[]> blocks = new ArrayList<>();

    /** For each block, the number of the first record after it. */
    private final IntArrayList limits = new IntArrayList();

    /** For each record, where it ends in its block. */
    private final IntArrayList ends = new IntArrayList();

    private byte[] open = {};
    private int filled;
    private int unpackedBlock = -1;
    private byte[] unpacked = {};

    /** Returns the record's number. */
    synchronized int append(byte[] record) {
        open = Bytes.ensureCapacity(open, filled + record.length, filled);
        System.arraycopy(record, 0, open, filled, record.length);
        filled += record.length;
        ends.add(filled);
        if (filled >= BLOCK_BYTES) {
            blocks.add(Zstd.compress(Arrays.copyOf(open, filled), LEVEL));
            limits.add(ends.size());
            open = new byte[0];
            filled = 0;
        }
        return ends.size() - 1;
    }

    synchronized int size() {
        return ends.size();
    }

    synchronized byte[] get(int number) {
        int found = Arrays.binarySearch(limits.elements(), 0, limits.size(), number);
        int block = found >= 0 ? found + 1 : -found - 1;
        int first = block == 0 ? 0 : limits.getInt(block - 1);
        return Arrays.copyOfRange(bytes(block), number == first ? 0 : ends.getInt(number - 1), ends.getInt(number));
    }

    private byte[] bytes(int block) {
        if (block == blocks.size()) {
            return open;
        }
        if (block != unpackedBlock) {
            unpacked = Zstd.decompress(blocks.get(block), ends.getInt(limits.getInt(block) - 1));
            unpackedBlock = block;
        }
        return unpacked;
    }
}
