package org.kith.storage.read.spool;

import com.google.common.base.Throwables;
import com.google.common.collect.Iterators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.kith.overlay.Futures;

/** Sorts any number of records by their bytes in bounded memory: sorted runs in one spill file, merged when read. */
final class ExternalSorter implements AutoCloseable {
    private static final int RECORD_OVERHEAD = 24;

    private final long runBytes;
    private final SpillFile spill = new SpillFile();
    private final List<SpilledRecords> runs = new ArrayList<>();
    private List<byte[]> pending = new ArrayList<>();
    private CompletableFuture<?> writing = CompletableFuture.completedFuture(true);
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

    /** The run is sorted and written on another thread while the next one fills. */
    private void endRun() {
        awaitRun();
        if (!pending.isEmpty()) {
            List<byte[]> records = pending;
            SpilledRecords run = new SpilledRecords(spill, SpilledRecords.BLOCK_BYTES);
            runs.add(run);
            pending = new ArrayList<>();
            pendingBytes = 0;
            writing = CompletableFuture.runAsync(() -> {
                records.sort(Arrays::compareUnsigned);
                records.forEach(run::append);
                run.finish();
            });
        }
    }

    private void awaitRun() {
        try {
            writing.join();
        } catch (CompletionException e) {
            Throwables.throwIfUnchecked(Futures.cause(e));
            throw e;
        }
    }

    /** All records so far, repeats included. */
    synchronized Iterator<byte[]> sorted() {
        endRun();
        awaitRun();
        return Iterators.mergeSorted(runs.stream().map(SpilledRecords::iterator).toList(), Arrays::compareUnsigned);
    }

    @Override
    public void close() {
        writing.handle((done, failure) -> true).join();
        spill.close();
    }
}
