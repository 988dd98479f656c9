package org.kith.storage.read.spool;

import com.google.common.collect.AbstractIterator;
import com.google.common.primitives.Ints;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.storage.cancel.Cancellation;

/**
 * A sequence of records, kept as blocks of a {@link SpillFile} that other sequences may be filling at the same time.
 * One thread appends and {@linkplain #finish finishes}; then any may iterate, and holds nothing that needs closing.
 */
final class SpilledRecords implements Iterable<byte[]> {
    static final int BLOCK_BYTES = 1 << 16;

    private final SpillFile spill;
    private final int blockBytes;
    private final List<SpillFile.Block> blocks = new ArrayList<>();
    private ByteArrayOutputStream open = new ByteArrayOutputStream(0);
    private long count;

    SpilledRecords(SpillFile spill, int blockBytes) {
        this.spill = spill;
        this.blockBytes = blockBytes;
    }

    void append(byte[] record) {
        open.writeBytes(Ints.toByteArray(record.length));
        open.writeBytes(record);
        count++;

        if (open.size() >= blockBytes) {
            endBlock();
        }
    }

    private void endBlock() {
        blocks.add(spill.write(open.toByteArray()));
        open.reset();
    }

    void finish() {
        if (open.size() > 0) {
            endBlock();
        }
        open = new ByteArrayOutputStream(0);
    }

    long count() {
        return count;
    }

    @Override
    public Iterator<byte[]> iterator() {
        Iterator<SpillFile.Block> rest = blocks.iterator();
        return new AbstractIterator<>() {
            private ByteBuffer block = ByteBuffer.allocate(0);

            @Override
            protected byte @Nullable [] computeNext() {
                Cancellation.check();
                if (!block.hasRemaining()) {
                    if (!rest.hasNext()) {
                        return endOfData();
                    }
                    block = ByteBuffer.wrap(spill.read(rest.next()));
                }
                byte[] record = new byte[block.getInt()];
                block.get(record);
                return record;
            }
        };
    }
}
