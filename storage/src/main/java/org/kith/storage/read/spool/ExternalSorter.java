package org.kith.storage.read.spool;

import com.google.common.collect.Iterators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/** Sorts any number of records by their bytes in bounded memory: sorted runs in one spill file, merged when read. */
final class ExternalSorter implements AutoCloseable {
    private static final int RECORD_OVERHEAD = 24;

    private final long runBytes;
    private final SpillFile spill = new SpillFile();
    private final List<SpilledRecords> runs = new ArrayList<>();
    private final List<byte[]> pending = new ArrayList<>();
    private long pendingBytes;

    ExternalSorter(long runBytes) {
        this.runBytes = runBytes;
    }

    void add(byte[] record) {
        pending.add(record);
        pendingBytes += record.length + RECORD_OVERHEAD;
        if (pendingBytes >= runBytes) {
            endRun();
        }
    }

    private void endRun() {
        if (!pending.isEmpty()) {
            SpilledRecords run = new SpilledRecords(spill, SpilledRecords.BLOCK_BYTES);
            pending.sort(Arrays::compareUnsigned);
            pending.forEach(run::append);
            run.finish();
            runs.add(run);
            pending.clear();
            pendingBytes = 0;
        }
    }

    /** All records so far, repeats included. */
    Iterator<byte[]> sorted() {
        endRun();
        return Iterators.mergeSorted(runs.stream().map(SpilledRecords::iterator).toList(), Arrays::compareUnsigned);
    }

    @Override
    public void close() {
        spill.close();
    }
}
