package org.kith.overlay.state;

import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.EnvOptions;
import org.rocksdb.IngestExternalFileOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.SstFileWriter;
import org.rocksdb.WriteBatch;

/**
 * Blocks of changes that are durable, but not yet among the records. A replica stores an owner's block as it came, in a
 * column family of its own, and later merges many into one table file. That costs half as much as passing each record
 * through RocksDB's log and write buffer. For one connection to the database.
 */
final class StagedBlocks {
    /** A merge holds so much on the heap. */
    private static final long MOST_BYTES =
            Longs.constrainToRange(Runtime.getRuntime().maxMemory() / 64, 4L << 20, 64L << 20);

    /** Less than this is written as a batch, since a table file of its own would be tiny. */
    private static final long TABLE_BYTES = 1 << 20;

    /** A smaller block is staged only if it must wait behind others, and then counts as this large. */
    private static final long BLOCK_BYTES = 16 << 10;

    private final RocksDB database;
    private ColumnFamilyHandle family;
    private long bytes;
    private long count;

    StagedBlocks(RocksDB database, ColumnFamilyHandle family) throws RocksDBException {
        this.database = database;
        this.family = family;
        read().forEach(this::added);
    }

    /** The oldest first. */
    private List<SortedBlock> read() throws RocksDBException {
        List<SortedBlock> all = new ArrayList<>();
        try (RocksIterator cursor = database.newIterator(family)) {
            for (cursor.seekToFirst(); cursor.isValid(); cursor.next()) {
                all.add(new SortedBlock(UnsafeByteOperations.unsafeWrap(cursor.value())));
                count = Math.max(count, Longs.fromByteArray(cursor.key()) + 1);
            }
            cursor.status();
        }
        return all;
    }

    private void added(SortedBlock block) {
        bytes += Math.max(BLOCK_BYTES, block.plainBytes());
    }

    boolean isEmpty() {
        return bytes == 0;
    }

    boolean isFull() {
        return bytes >= MOST_BYTES;
    }

    boolean takes(SortedBlock block) {
        return !isEmpty() || block.plainBytes() >= BLOCK_BYTES;
    }

    void addTo(WriteBatch batch, SortedBlock block) throws RocksDBException {
        batch.put(family, Longs.toByteArray(count++), block.bytes().toByteArray());
        added(block);
    }

    /**
     * Moves all changes into the records. The blocks are deleted last, so after a crash they are merged again; nothing has
     * changed their keys in between.
     *
     * @param draft where to build the table file
     */
    void mergeInto(RocksMap records, Path draft) throws RocksDBException, IOException {
        var changes = SortedChanges.merged(Lists.transform(Lists.reverse(read()), SortedBlock::changes), true);
        if (bytes < TABLE_BYTES) {
            try (var batch = new WriteBatch()) {
                records.addTo(batch, () -> changes);
                database.write(RocksSettings.shared().synced(), batch);
            }
        } else if (changes.hasNext()) {
            ingest(records, changes, draft);
        }
        // Unlike deleting its keys, this frees the room at once and leaves nothing to compact.
        ColumnFamilyHandle old = family;
        database.dropColumnFamily(old);
        family = database.createColumnFamily(RocksSettings.shared().families().get(1));
        database.destroyColumnFamilyHandle(old);
        bytes = 0;
    }

    private void ingest(RocksMap records, Iterator<Map.Entry<byte[], byte[]>> changes, Path draft)
            throws RocksDBException, IOException {
        // One that a crash left may be a second name of a file that RocksDB has taken, and must not be overwritten.
        Files.deleteIfExists(draft);
        try (var environment = new EnvOptions();
                var table =
                        new SstFileWriter(environment, RocksSettings.shared().options());
                var moving = new IngestExternalFileOptions().setMoveFiles(true)) {
            table.open(draft.toString());
            while (changes.hasNext()) {
                Map.Entry<byte[], byte[]> change = changes.next();
                if (SortedChanges.isRemoval(change.getValue())) {
                    table.delete(records.stored(change.getKey()));
                } else {
                    table.put(records.stored(change.getKey()), change.getValue());
                }
            }
            table.finish();
            database.ingestExternalFile(List.of(draft.toString()), moving);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
