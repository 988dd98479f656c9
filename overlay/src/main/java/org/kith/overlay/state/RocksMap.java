package org.kith.overlay.state;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Slice;
import org.rocksdb.WriteBatch;

/** The keys of a {@link RocksStore} that start with one letter, under the changes that wait for its next commit. */
final class RocksMap implements ByteMap {
    // Ranges are read in growing chunks, each with an iterator of its own, since readers never close theirs.
    private static final int FIRST_CHUNK = 32;
    private static final int LARGEST_CHUNK = 4096;
    private static final int CHUNK_BYTES = 4 << 20;

    private final RocksStore store;
    private final byte letter;
    private final SortedChanges pending = new SortedChanges();

    /** Making an iterator takes longer than a short read, so the reads of one request share this one. */
    private @Nullable RocksIterator keyCursor;

    private boolean sharingCursor;

    RocksMap(RocksStore store, char letter) {
        this.store = store;
        this.letter = (byte) letter;
    }

    byte[] stored(byte[] key) {
        byte[] prefixed = new byte[1 + key.length];
        prefixed[0] = letter;
        System.arraycopy(key, 0, prefixed, 1, key.length);
        return prefixed;
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        return pending.get(key, () -> store.read(database -> database.get(stored(key))));
    }

    @Override
    public void set(byte[] key, byte @Nullable [] value) {
        store.retryFailedCommit();
        pending.set(key, value);
    }

    @Override
    public Iterable<Map.Entry<byte[], byte[]>> between(byte[] from, byte @Nullable [] to) {
        byte[] end = to == null ? new byte[] {(byte) (letter + 1)} : stored(to);
        return () -> SortedChanges.merged(
                List.of(pending.between(from, to), Iterators.concat(new Chunks(stored(from), end))), false);
    }

    @Override
    public <T> T readingMuch(Supplier<T> work) {
        sharingCursor = true;
        try {
            return work.get();
        } finally {
            sharingCursor = false;
            closeCursor();
        }
    }

    /** It would not see later commits, and keeps RocksDB from freeing what it has flushed or merged. */
    void closeCursor() {
        if (keyCursor != null) {
            keyCursor.close();
            keyCursor = null;
        }
    }

    SortedChanges pending() {
        return pending;
    }

    void addTo(WriteBatch batch, Iterable<Map.Entry<byte[], byte[]>> changes) throws RocksDBException {
        for (Map.Entry<byte[], byte[]> change : changes) {
            if (SortedChanges.isRemoval(change.getValue())) {
                batch.delete(stored(change.getKey()));
            } else {
                batch.put(stored(change.getKey()), change.getValue());
            }
        }
    }

    private final class Chunks extends AbstractIterator<Iterator<Map.Entry<byte[], byte[]>>> {
        private final byte[] end;
        private byte @Nullable [] next;
        private int size = FIRST_CHUNK;

        Chunks(byte[] from, byte[] end) {
            next = from;
            this.end = end;
        }

        @Override
        protected @Nullable Iterator<Map.Entry<byte[], byte[]>> computeNext() {
            byte[] from = next;
            return from == null
                    ? endOfData()
                    : requireNonNull(store.read(database -> read(database, from)))
                            .iterator();
        }

        /** Within one key, files that lack the key are passed over by their filters. */
        private List<Map.Entry<byte[], byte[]>> read(RocksDB database, byte[] from) throws RocksDBException {
            if (sharingCursor && RocksSettings.withinOneKey(from, end)) {
                if (keyCursor == null) {
                    keyCursor = database.newIterator(RocksSettings.shared().oneKey());
                }
                return read(keyCursor, from);
            }
            try (var bound = new Slice(end);
                    var options = new ReadOptions().setIterateUpperBound(bound).setAutoPrefixMode(true);
                    RocksIterator cursor = database.newIterator(options)) {
                return read(cursor, from);
            }
        }

        private List<Map.Entry<byte[], byte[]>> read(RocksIterator cursor, byte[] from) throws RocksDBException {
            List<Map.Entry<byte[], byte[]>> chunk = new ArrayList<>();
            long bytes = 0;
            next = null;
            for (cursor.seek(from); cursor.isValid(); cursor.next()) {
                byte[] key = cursor.key();
                if (Arrays.compareUnsigned(key, end) >= 0) {
                    break;
                }
                if (chunk.size() == size || bytes >= CHUNK_BYTES) {
                    next = key;
                    break;
                }
                byte[] value = cursor.value();
                chunk.add(Map.entry(Arrays.copyOfRange(key, 1, key.length), value));
                bytes += key.length + value.length;
            }
            cursor.status();
            size = Math.min(4 * size, LARGEST_CHUNK);
            return chunk;
        }
    }
}
