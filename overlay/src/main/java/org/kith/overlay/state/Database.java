package org.kith.overlay.state;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ForwardingNavigableMap;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.wire.Codec;
import org.mapdb.Atomic;
import org.mapdb.DB;
import org.mapdb.DBMaker;
import org.mapdb.Serializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One MapDB database that knows its format version. For one thread at a time.
 *
 * <p>Its transactions are those of a {@link PageFile}. MapDB 3.1's own are not atomic: it never reads its log back, so
 * a crash or a full disk in the middle of a commit damages the file.
 */
public final class Database implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Database.class);

    /** Why the last commit failed, for each open database of this process of which it did. */
    private static final Map<Database, String> STALLED = new ConcurrentHashMap<>();

    private final Path file;
    private final PageFile pages;
    private final DB db;
    private boolean closed;

    private Database(Path file, PageFile pages) {
        this.file = file;
        this.pages = pages;
        db = DBMaker.volumeDB(new PagedVolume(pages), !pages.isEmpty())
                .concurrencyDisable()
                .make();
    }

    /** Opens or makes the file, and refuses one that a later release has written. */
    public static Database open(Path file, int format) {
        Database database;
        try {
            Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
            database = new Database(file, PageFile.open(file));
        } catch (IOException e) {
            throw new KithException("cannot open " + file + ": " + why(e), e);
        }
        int stored = database.db.atomicInteger("format", format).createOrOpen().get();
        if (stored > format) {
            database.close();
            throw new KithException(file + " has format " + stored + ", and this Kith reads up to " + format
                    + "; use the release that wrote it");
        }
        return database;
    }

    private static String why(IOException failure) {
        boolean bare = failure instanceof FileSystemException named && named.getReason() == null;
        return bare ? failure.toString() : String.valueOf(failure.getMessage());
    }

    /** What keeps databases of this process from being written, such as a full disk. From any thread. */
    public static List<String> troubles() {
        return List.copyOf(STALLED.values());
    }

    /** A map in the order of its keys' unsigned bytes. */
    public NavigableMap<byte[], byte[]> map(String name) {
        NavigableMap<byte[], byte[]> map =
                db.treeMap(name, Serializer.BYTE_ARRAY, Serializer.BYTE_ARRAY).createOrOpen();
        return new ForwardingNavigableMap<>() {
            @Override
            protected NavigableMap<byte[], byte[]> delegate() {
                return map;
            }

            @Override
            public byte @Nullable [] put(byte @Nullable [] key, byte @Nullable [] value) {
                catchUp();
                return map.put(key, value);
            }

            @Override
            public byte @Nullable [] remove(@Nullable Object key) {
                catchUp();
                return map.remove(key);
            }
        };
    }

    public <T> @Nullable T read(String name, Codec<T> codec) {
        byte[] bytes = value(name).get();
        return bytes == null ? null : codec.decode(bytes);
    }

    public <T> void write(String name, Codec<T> codec, T value) {
        catchUp();
        value(name).set(codec.encode(value));
    }

    private Atomic.Var<byte[]> value(String name) {
        return db.atomicVar(name, Serializer.BYTE_ARRAY).createOrOpen();
    }

    private void catchUp() {
        if (STALLED.containsKey(this)) {
            commit();
        }
    }

    /**
     * Makes all changes since the last commit durable, or none. After a failure they can still be read, and each further
     * change fails until they have been written; so a repeated write is never taken for one that is already safe.
     */
    public void commit() {
        db.commit();
        try {
            pages.commit();
        } catch (IOException e) {
            String trouble = "cannot write " + file + ": " + why(e);
            if (STALLED.put(this, trouble) == null) {
                LOG.error("{}. Changes are refused until that is mended.", trouble);
            }
            throw new KithException(trouble, e);
        }
        if (STALLED.remove(this) != null) {
            LOG.info("{} can be written again", file);
        }
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        STALLED.remove(this);
        try (pages) {
            db.close();
        } catch (IOException e) {
            throw new KithException("cannot close " + file + ": " + why(e), e);
        }
    }
}
