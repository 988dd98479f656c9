package org.kith.storage.kb;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.util.concurrent.Striped;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import org.apache.jena.dboe.base.file.Location;
import org.apache.jena.dboe.base.file.ProcessFileLock;
import org.apache.jena.sys.JenaSystem;
import org.apache.jena.tdb2.params.StoreParams;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.TDB2StorageBuilder;
import org.apache.jena.tdb2.sys.DatabaseConnection;

/**
 * The TDB2 databases in use. Each costs dozens of descriptors, so it is open only while someone has acquired it.
 * They are built below TDB2's own connection cache, which runs a full garbage collection whenever it closes one.
 */
final class Databases {
    static {
        JenaSystem.init();
    }

    // Tables remembers the terms of its own transaction, at a fraction of the cost of TDB2's concurrent caches.
    private static final int NO_CACHE = -1;

    // As few indexes as TDB2 allows. QuadTables uses only the first of each kind.
    private static final StoreParams PARAMS = StoreParams.builder("kith", StoreParams.getSmallStoreParams())
            .tripleIndexes(new String[] {"SPO", "OSP"})
            .quadIndexes(new String[] {"GSPO", "GOSP", "SPOG", "OSPG"})
            .node2NodeIdCacheSize(NO_CACHE)
            .nodeId2NodeCacheSize(NO_CACHE)
            .build();

    // A closed database's memory maps go only with a collection, and Linux allows a process 65,530.
    private static final long MAX_MAPS = 20_000;

    private record Open(DatasetGraphTDB database, ProcessFileLock lock) {}

    private static final Map<Path, Open> OPEN = new ConcurrentHashMap<>();
    private static final Multiset<Path> USERS = ConcurrentHashMultiset.create();

    // Opening and closing wait for the disk, so different databases do it side by side.
    private static final Striped<Lock> TURNS = Striped.lazyWeakLock(1024);

    private Databases() {}

    static DatasetGraphTDB acquire(Path path) {
        Lock turn = TURNS.get(path);
        turn.lock();
        try {
            Open known = OPEN.get(path);
            Open open = known != null ? known : open(path);
            OPEN.put(path, open);
            USERS.add(path);
            return open.database();
        } finally {
            turn.unlock();
        }
    }

    private static Open open(Path path) {
        if (!BaseFolder.isDraft(path)) {
            UsedSpace.requireWhole(path);
        }
        Location location = Location.create(path);
        ProcessFileLock lock = DatabaseConnection.lockForLocation(location);
        try {
            lock.lockEx();
            return new Open(TDB2StorageBuilder.build(location, PARAMS, null), lock);
        } catch (RuntimeException e) {
            ProcessFileLock.release(lock);
            throw e;
        }
    }

    static void release(Path path) {
        Lock turn = TURNS.get(path);
        turn.lock();
        try {
            if (USERS.remove(path, 1) == 1) {
                close(requireNonNull(OPEN.remove(path)));
            }
        } finally {
            turn.unlock();
        }
    }

    static boolean isOpen(Path path) {
        return OPEN.containsKey(path);
    }

    /** Runs the work unless the database is in use, and keeps it closed meanwhile. */
    static void ifClosed(Path path, Runnable work) {
        Lock turn = TURNS.get(path);
        turn.lock();
        try {
            if (!isOpen(path)) {
                work.run();
            }
        } finally {
            turn.unlock();
        }
    }

    private static void close(Open open) {
        try {
            open.database().shutdown();
        } finally {
            ProcessFileLock.release(open.lock());
        }
        if (ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .anyMatch(pool -> pool.getName().equals("mapped") && pool.getCount() > MAX_MAPS)) {
            System.gc();
        }
    }
}
