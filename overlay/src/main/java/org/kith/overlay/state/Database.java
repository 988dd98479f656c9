package org.kith.overlay.state;

import static java.util.Objects.requireNonNull;

import java.io.IOError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.wire.Codec;
import org.mapdb.Atomic;
import org.mapdb.DB;
import org.mapdb.DBException;
import org.mapdb.DBMaker;
import org.mapdb.Serializer;

/**
 * One transactional MapDB file that knows its format version. Without transactions a crash would damage it, and with
 * memory mapping an interrupt would. For one thread at a time.
 */
public final class Database implements AutoCloseable {
    private final Path file;
    private final DB db;

    private Database(Path file, DB db) {
        this.file = file;
        this.db = db;
    }

    /** Opens or makes the file, and refuses one that a later release has written. */
    public static Database open(Path file, int format) {
        Database database;
        try {
            Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
            database = new Database(
                    file, DBMaker.fileDB(file.toFile()).transactionEnable().make());
        } catch (DBException.FileLocked e) {
            throw new KithException(file + " is in use by another Kith; stop that one or choose another folder", e);
        } catch (IOException | IOError e) {
            throw new KithException("cannot open " + file + ": " + e, e);
        } catch (RuntimeException e) {
            throw new KithException(file + " is damaged, or is not Kith's: " + e.getMessage(), e);
        }
        int stored = database.db.atomicInteger("format", format).createOrOpen().get();
        if (stored > format) {
            database.close();
            throw new KithException(file + " has format " + stored + ", and this Kith reads up to " + format
                    + "; use the release that wrote it");
        }
        return database;
    }

    /** A map in the order of its keys' unsigned bytes. */
    public NavigableMap<byte[], byte[]> map(String name) {
        return db.treeMap(name, Serializer.BYTE_ARRAY, Serializer.BYTE_ARRAY).createOrOpen();
    }

    public <T> @Nullable T read(String name, Codec<T> codec) {
        byte[] bytes = value(name).get();
        return bytes == null ? null : codec.decode(bytes);
    }

    public <T> void write(String name, Codec<T> codec, T value) {
        value(name).set(codec.encode(value));
    }

    private Atomic.Var<byte[]> value(String name) {
        return db.atomicVar(name, Serializer.BYTE_ARRAY).createOrOpen();
    }

    /** Makes all changes since the last commit durable, or none. */
    public void commit() {
        try {
            db.commit();
        } catch (DBException | IOError e) {
            throw new KithException("cannot write " + file + ": " + e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        db.close();
    }
}
