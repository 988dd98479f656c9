package org.kith.overlay.state;

import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import kotlin.collections.LongIterator;
import org.jspecify.annotations.Nullable;
import org.mapdb.BTreeMapJava;
import org.mapdb.Serializer;
import org.mapdb.Store;

/**
 * Keeps the nodes of MapDB's B-trees decoded, and writes a changed one once for each commit. By itself MapDB decodes
 * every node from the root down for each key, and encodes the leaf again. For one thread at a time.
 */
final class TreeCache implements Store {
    /** About a megabyte. Changes come in key order, and lookups share the inner nodes. */
    private static final int NODES = 256;

    private record Unwritten<R>(R node, Serializer<R> form) {
        void write(Store store, long id) {
            store.update(id, node, form);
        }
    }

    private final Store store;
    private final Long2ObjectLinkedOpenHashMap<Object> leastRecentFirst = new Long2ObjectLinkedOpenHashMap<>();
    private final Long2ObjectLinkedOpenHashMap<Unwritten<?>> unwritten = new Long2ObjectLinkedOpenHashMap<>();

    TreeCache(Store store) {
        this.store = store;
    }

    /** A tree never changes a node, but makes a new one. Other records, such as MapDB's catalogue, are changed in place. */
    private static boolean isNode(@Nullable Object record) {
        return record instanceof BTreeMapJava.Node;
    }

    @Override
    @SuppressWarnings("unchecked") // A record is always read in the form in which it was written.
    public <R> @Nullable R get(long id, Serializer<R> form) {
        R record = (R) leastRecentFirst.getAndMoveToLast(id);
        if (record == null) {
            record = store.get(id, form);
            if (record != null && isNode(record)) {
                keep(id, record);
            }
        }
        return record;
    }

    @Override
    public <R> long put(@Nullable R record, Serializer<R> form) {
        long id = store.preallocate();
        update(id, record, form);
        return id;
    }

    @Override
    public <R> void update(long id, @Nullable R record, Serializer<R> form) {
        if (record != null && isNode(record)) {
            unwritten.put(id, new Unwritten<>(record, form));
            keep(id, record);
        } else {
            evict(id);
            store.update(id, record, form);
        }
    }

    private void keep(long id, Object node) {
        leastRecentFirst.putAndMoveToLast(id, node);
        if (leastRecentFirst.size() > NODES) {
            evict(leastRecentFirst.firstLongKey());
        }
    }

    private void evict(long id) {
        write(id);
        leastRecentFirst.remove(id);
    }

    private void write(long id) {
        Unwritten<?> node = unwritten.get(id);
        if (node != null) {
            node.write(store, id);
            unwritten.remove(id);
        }
    }

    @Override
    public void commit() {
        while (!unwritten.isEmpty()) {
            write(unwritten.firstLongKey());
        }
        store.commit();
    }

    @Override
    public <R> boolean compareAndSwap(long id, @Nullable R expected, @Nullable R record, Serializer<R> form) {
        evict(id);
        return store.compareAndSwap(id, expected, record, form);
    }

    @Override
    public <R> void delete(long id, Serializer<R> form) {
        evict(id);
        store.delete(id, form);
    }

    @Override
    public long preallocate() {
        return store.preallocate();
    }

    @Override
    public void compact() {
        store.compact();
    }

    @Override
    public void close() {
        store.close();
    }

    @Override
    public boolean isClosed() {
        return store.isClosed();
    }

    @Override
    public void verify() {
        store.verify();
    }

    @Override
    public boolean isReadOnly() {
        return store.isReadOnly();
    }

    @Override
    public boolean fileLoad() {
        return store.fileLoad();
    }

    @Override
    public LongIterator getAllRecids() {
        return store.getAllRecids();
    }

    @Override
    public Iterable<String> getAllFiles() {
        return store.getAllFiles();
    }

    @Override
    public boolean isThreadSafe() {
        return false;
    }

    @Override
    public void checkThreadSafe() {
        store.checkThreadSafe();
    }
}
