package org.kith.storage.kb;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.jena.query.TxnType;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;

/**
 * One TDB2 transaction. It runs on a thread of its own, because an interrupt closes the file that its thread is
 * writing.
 */
final class TdbTransaction implements AutoCloseable {
    /** TDB2 writes through memory maps, where a full disk is a fault of the processor and not an exception. */
    private static final long SPARE_BYTES = 16 << 20;

    private final Path path;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(
            new ThreadFactoryBuilder().setNameFormat("kith-kb").setDaemon(true).build());

    // Touched only by the session's thread.
    private @Nullable DatasetGraphTDB database;
    private @Nullable QuadTables tables;
    private boolean writes;

    private TdbTransaction(Path path) {
        this.path = path;
    }

    static TdbTransaction begin(Path path, TxnType type) {
        TdbTransaction session = new TdbTransaction(path);
        try {
            session.onThread(() -> session.open(type));
            return session;
        } catch (RuntimeException e) {
            session.close();
            throw e;
        }
    }

    private void open(TxnType type) {
        writes = type == TxnType.WRITE;
        requireRoom();
        DatasetGraphTDB opened = Databases.acquire(path);
        database = opened;
        opened.begin(type);
        tables = new QuadTables(opened);
    }

    private void requireRoom() {
        if (writes && path.toFile().getUsableSpace() < SPARE_BYTES) {
            throw new KithException("the disk of " + path + " is full: a knowledge base needs " + (SPARE_BYTES >> 20)
                    + " MiB to spare; free some space");
        }
    }

    <T> T call(Function<QuadTables, T> work) {
        return await(thread.submit(() -> work.apply(requireNonNull(tables))));
    }

    void run(Consumer<QuadTables> work) {
        onThread(() -> {
            requireRoom();
            work.accept(requireNonNull(tables));
        });
    }

    void commit() {
        onThread(() -> {
            requireNonNull(tables).flush();
            requireNonNull(database).commit();
        });
    }

    /** Drops whatever was not committed. */
    @Override
    public void close() {
        try {
            onThread(this::release);
        } finally {
            thread.shutdown();
        }
    }

    private void release() {
        if (database == null) {
            return;
        }
        try {
            if (database.isInTransaction()) {
                database.abort();
            }
            database.end();
        } finally {
            Databases.release(path);
        }
    }

    private void onThread(Runnable work) {
        await(thread.submit(work, true));
    }

    private <T> T await(Future<T> result) {
        try {
            return requireNonNull(Uninterruptibles.getUninterruptibly(result));
        } catch (ExecutionException e) {
            Throwable cause = requireNonNull(e.getCause());
            Throwables.throwIfInstanceOf(cause, KithException.class);
            throw new KithException(
                    "the knowledge base in " + path + " failed: " + cause
                            + "; it may be damaged, on a full disk, or in use by another process",
                    cause);
        }
    }
}
