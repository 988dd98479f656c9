package org.kith.overlay.state;

import static java.util.Objects.requireNonNull;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.primitives.Ints;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.StoppedException;
import org.kith.overlay.wire.Codec;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.FlushOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A node's share in RocksDB, in the folder {@code share}. The small file {@code share.db} beside it locks it, says its
 * format, and remembers how far it had come, so that one that has lost files is not taken for a smaller share.
 */
@Internal
public final class RocksStore implements RecordStore {
    private static final Logger LOG = LoggerFactory.getLogger(RocksStore.class);

    /** RocksDB's sequence number when the store was last opened or closed. */
    private record Reached(long sequence) {}

    private static final Codec<Reached> REACHED = Codec.of(Reached.class);

    /** A commit is not tried with less to spare: RocksDB must be opened anew after a write has failed. */
    private static final long SPARE_BYTES = 256 << 10;

    /** It starts with no map's letter. */
    private static final byte[] UNUSED_KEY = {0};

    interface Reading<T> {
        @Nullable
        T from(RocksDB database) throws RocksDBException;
    }

    private interface Writing {
        void run() throws RocksDBException, IOException;
    }

    private final Path path;
    private final RocksSettings settings = RocksSettings.shared();
    private final RocksMap records = new RocksMap(this, 'r');
    private final RocksMap tokens = new RocksMap(this, 't');
    private final RocksMap values = new RocksMap(this, 'v');
    private final List<RocksMap> maps = List.of(records, tokens, values);
    private @Nullable StateFile marker;
    private @Nullable RocksDB database;
    private @Nullable StagedBlocks staged;
    private boolean commitFailed;

    /** The block of the commit that is under way or has failed. It goes together with the pending changes, or not at all. */
    private @Nullable SortedBlock unwritten;

    private RocksStore(Path folder) {
        path = folder.resolve("share");
    }

    /** Opens or makes the store in a node's folder, and migrates one of format 1. Checks every stored block. */
    public static RocksStore open(Path folder) {
        var store = new RocksStore(folder);
        Path file = folder.resolve("share.db");
        try {
            if (!Files.exists(file) && Files.exists(store.path)) {
                throw new KithException(file + " is missing; put it back, or name another folder");
            }
            store.marker = StateFile.open(file, into -> store.migrate(file, into));
            store.start(store.marker);
            return store;
        } catch (RuntimeException e) {
            store.release();
            throw e;
        }
    }

    private void start(StateFile state) {
        if (database == null) {
            Reached reached = state.read("reached", REACHED);
            if (reached != null) {
                verify(reached.sequence);
            }
            connect();
        }
        remember(state);
        state.commit();
    }

    /** Reads only, because opening for writes deletes the files that a damaged manifest does not name. */
    private void verify(long sequence) {
        String[] logs = path.toFile().list((folder, name) -> name.endsWith(".log"));
        if (logs == null || logs.length == 0) {
            throw damaged(logs == null ? "the folder is missing" : "its write-ahead log (*.log) is missing", null);
        }
        try (RocksDB readOnly = RocksDB.openReadOnly(settings.options(), path.toString())) {
            readOnly.verifyChecksum();
            if (readOnly.getLatestSequenceNumber() < sequence) {
                throw damaged("its manifest or its log is cut short", null);
            }
        } catch (RocksDBException e) {
            throw damaged(String.valueOf(e.getMessage()), e);
        }
    }

    private KithException damaged(String how, @Nullable Exception cause) {
        return new KithException(path + " is damaged: " + how + "; it is left as it is", cause);
    }

    private RocksDB connect() {
        try {
            List<ColumnFamilyHandle> families = new ArrayList<>();
            RocksDB opened = RocksDB.open(settings.database(), path.toString(), settings.families(), families);
            database = opened;
            staged = new StagedBlocks(opened, families.get(1));
            Disks.syncFolderOf(path);
            return opened;
        } catch (RocksDBException | IOException e) {
            disconnect();
            throw new KithException("cannot open " + path + ": " + Disks.why(e), e);
        }
    }

    private void remember(StateFile state) {
        state.write("reached", REACHED, new Reached(requireNonNull(database).getLatestSequenceNumber()));
    }

    /** The old file stays whole until this has returned, so an attempt that was cut short is simply begun again. */
    private void migrate(Path old, StateFile into) throws IOException {

        deleteFolder();
        try {
            connect();
            new Migration().copy(old, this);
            remember(into);
        } catch (IOException | RuntimeException e) {
            // The room that it took may be what the disk lacks.
            disconnect();
            deleteFolder();
            throw e;
        }
    }

    private void deleteFolder() throws IOException {
        if (Files.exists(path)) {
            MoreFiles.deleteRecursively(path, RecursiveDeleteOption.ALLOW_INSECURE);
        }
    }

    @Override
    public ByteMap records() {
        return records;
    }

    @Override
    public ByteMap tokens() {
        return tokens;
    }

    @Override
    public ByteMap values() {
        return values;
    }

    <T> @Nullable T read(Reading<T> reading) {
        try {
            return reading.from(connected());
        } catch (RocksDBException e) {
            throw new KithException("cannot read " + path + ": " + e.getMessage(), e);
        }
    }

    /** There is no connection after closing, or after a failed write when opening anew has failed too. */
    private RocksDB connected() {
        if (database == null && marker == null) {
            throw new StoppedException();
        }
        return database != null ? database : connect();
    }

    void retryFailedCommit() {
        if (commitFailed) {
            commit();
        }
    }

    @Override
    public void commit() {
        SortedBlock block = unwritten;
        if (block == null && maps.stream().allMatch(map -> map.pending().isEmpty())) {
            return;
        }
        commitFailed = true;
        if (block != null && staged().isFull()) {
            merge();
        }
        write(() -> {
            try (var batch = new WriteBatch(Ints.saturatedCast(records.pending().bytes()))) {
                for (RocksMap map : maps) {
                    map.addTo(batch, map.pending());
                }
                if (block != null && staged().takes(block)) {
                    staged().addTo(batch, block);
                } else if (block != null) {
                    records.addTo(batch, block::changes);
                }
                if (path.toFile().getUsableSpace() < batch.getDataSize() + SPARE_BYTES) {
                    throw new IOException("the disk is full");
                }
                connected().write(settings.synced(), batch);
            }
        });
        commitFailed = false;
        unwritten = null;
        maps.forEach(map -> map.pending().clear());
    }

    @Override
    public void commit(SortedBlock changes) {
        retryFailedCommit();
        unwritten = changes;
        commit();
    }

    private StagedBlocks staged() {
        connected();
        return requireNonNull(staged);
    }

    @Override
    public void mergeStaged() {
        if (unwritten != null) {
            commit();
        }
        merge();
    }

    private void merge() {
        if (!staged().isEmpty()) {
            write(() -> staged().mergeInto(records, path.resolve("merging.tmp")));
        }
    }

    /** After any failure, also one of a flush in the background, RocksDB refuses writes until it is opened anew. */
    private void write(Writing writing) {
        records.closeCursor();
        try {
            try {
                writing.run();
            } catch (RocksDBException e) {
                LOG.warn("A write to {} has failed, so it is opened anew: {}", path, e.getMessage());
                disconnect();
                writing.run();
            }
        } catch (RocksDBException | IOException e) {
            throw Disks.cannotWrite(path, e);
        }
        Disks.written(path);
    }

    @Override
    public void close() {
        try {
            if (database != null && marker != null) {
                merge();
                emptyLog(connected());
                remember(marker);
                marker.commit();
            }
        } catch (RocksDBException | KithException e) {
            LOG.warn("cannot write {}: {}. Its log keeps the changes.", path, e.getMessage());
        } finally {
            release();
        }
    }

    /** Moves the write-ahead log into a table, which is smaller and has checksums to its end. */
    private static void emptyLog(RocksDB database) throws RocksDBException {
        if (database.getSortedWalFiles().isEmpty()) {
            return;
        }
        // Only a flush frees the log of the merged blocks, and RocksDB skips one that has nothing to write.
        database.delete(UNUSED_KEY);
        try (var flush = new FlushOptions().setAllowWriteStall(true)) {
            database.flush(flush);
        }
    }

    private void disconnect() {
        if (database != null) {
            records.closeCursor();
            database.close();
            database = null;
            staged = null;
        }
    }

    private void release() {
        disconnect();
        Disks.closed(path);
        if (marker != null) {
            marker.close();
            marker = null;
        }
    }
}
