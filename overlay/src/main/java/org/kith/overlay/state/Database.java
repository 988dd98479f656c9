package org.kith.overlay.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Longs;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.wire.Codec;
import org.mapdb.DB;
import org.mapdb.DBMaker;
import org.mapdb.Serializer;
import org.mapdb.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One MapDB database that knows its format version. For one thread at a time.
 *
 * <p>A commit goes to a {@link RedoLog}. From time to time, and on closing, the commits are moved into MapDB's trees,
 * which change through a {@link PageFile}. MapDB 3.1's own transactions are not atomic: it never reads its log back, so
 * a crash or a full disk in the middle of one damages the file.
 */
@Internal
public final class Database implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Database.class);

    /** Why the last commit failed, for each open database of this process of which it did. */
    private static final Map<Database, String> STALLED = new ConcurrentHashMap<>();

    private static final AtomicInteger OPEN = new AtomicInteger();

    // The longer the log, the more changes share a page of the trees, and the longer the pause to move them there.
    private static final long LEAST_LOG_BYTES = 256 << 10;
    private static final long MOST_LOG_BYTES = 32 << 20;

    /** For all logs of the process. Their changes take about twice as much on the heap. */
    private static final long ALL_LOG_BYTES = Runtime.getRuntime().maxMemory() / 8;

    /** A log with more for each key is mostly changes that later ones have replaced. */
    private static final long LOG_BYTES_PER_KEY = 1024;

    private static final int NO_SHUTDOWN_HOOK = 0;
    private static final String VALUES = "values";
    private static final Codec<Commit> COMMIT = Codec.of(Commit.class);

    private record Change(
            String map, ByteString key, @Nullable ByteString value) {}

    private record Commit(List<Change> changes) {}

    private final Path file;
    private final PageFile pages;
    private final RedoLog log;
    private final DB db;
    private final Map<String, DiskMap> maps = new LinkedHashMap<>();
    private List<Change> uncommitted = new ArrayList<>();
    private long logBytesAtLastTry;
    private boolean closed;

    private Database(Path file, PageFile pages, RedoLog log, int format) throws IOException {
        this.file = file;
        this.pages = pages;
        this.log = log;
        Store store = DBMaker.volumeDB(new PagedVolume(pages), !pages.isEmpty())
                .concurrencyDisable()
                .make()
                .getStore();
        db = new DB(
                new TreeCache(store),
                /* storeOpened= */ true,
                /* isThreadSafe= */ false,
                DB.class.getClassLoader(),
                NO_SHUTDOWN_HOOK);
        int stored = db.atomicInteger("format", format).createOrOpen().get();
        if (stored > format) {
            throw new KithException(file + " has format " + stored + ", and this Kith reads up to " + format
                    + "; use the release that wrote it");
        }
        if (pages.isEmpty()) {
            commitTrees();
        }
        log.replay(commit -> COMMIT.decode(commit).changes().forEach(this::redo));
        OPEN.incrementAndGet();
    }

    /** Opens or makes the file, and refuses one that a later release has written. */
    public static Database open(Path file, int format) {
        try {
            Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
            PageFile pages = PageFile.open(file);
            RedoLog log = null;
            try {
                log = RedoLog.of(file, pages.isEmpty());
                return new Database(file, pages, log, format);
            } catch (IOException | RuntimeException e) {
                try (pages;
                        var unused = log) {
                    throw e;
                }
            }
        } catch (IOException e) {
            throw new KithException("cannot open " + file + ": " + why(e), e);
        }
    }

    private static String why(IOException failure) {
        boolean bare = failure instanceof FileSystemException named && named.getReason() == null;
        return bare ? failure.toString() : String.valueOf(failure.getMessage());
    }

    /** What keeps databases of this process from being written, such as a full disk. From any thread. */
    public static List<String> troubles() {
        return List.copyOf(STALLED.values());
    }

    public ByteMap map(String name) {
        return diskMap(name);
    }

    private DiskMap diskMap(String name) {
        return maps.computeIfAbsent(
                name,
                absent -> new DiskMap(
                        db.treeMap(name, Serializer.BYTE_ARRAY, Serializer.BYTE_ARRAY)
                                .createOrOpen(),
                        this::catchUp,
                        (key, value) -> uncommitted.add(new Change(
                                name,
                                UnsafeByteOperations.unsafeWrap(key),
                                value == null ? null : UnsafeByteOperations.unsafeWrap(value)))));
    }

    private void redo(Change change) {
        ByteString value = change.value();
        diskMap(change.map()).redo(change.key().toByteArray(), value == null ? null : value.toByteArray());
    }

    public <T> @Nullable T read(String name, Codec<T> codec) {
        byte[] bytes = map(VALUES).get(name.getBytes(UTF_8));
        return bytes == null ? null : codec.decode(bytes);
    }

    public <T> void write(String name, Codec<T> codec, T value) {
        map(VALUES).set(name.getBytes(UTF_8), codec.encode(value));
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
        if (uncommitted.isEmpty()) {
            return;
        }
        try {
            log.append(COMMIT.encode(new Commit(uncommitted)));
        } catch (IOException e) {
            String trouble = "cannot write " + file + ": " + why(e);
            if (STALLED.put(this, trouble) == null) {
                LOG.error("{}. Changes are refused until that is mended.", trouble);
            }
            throw new KithException(trouble, e);
        }
        uncommitted = new ArrayList<>();
        if (STALLED.remove(this) != null) {
            LOG.info("{} can be written again", file);
        }
        if (log.bytes() - logBytesAtLastTry > logLimit()) {
            settle();
        }
    }

    private long logLimit() {
        long keys = maps.values().stream().mapToLong(DiskMap::recentKeys).sum();
        return Longs.constrainToRange(
                Math.min(keys * LOG_BYTES_PER_KEY, ALL_LOG_BYTES / OPEN.get()), LEAST_LOG_BYTES, MOST_LOG_BYTES);
    }

    /** Only while all is committed. The log stays until the trees have all of it, so a failure loses nothing. */
    private void settle() {
        try {
            for (DiskMap map : maps.values()) {
                map.settle(this::commitTrees);
            }
            log.clear();
        } catch (IOException e) {
            LOG.warn("cannot write {}: {}. Its log keeps the changes.", file, why(e));
        }
        logBytesAtLastTry = log.bytes();
    }

    private void commitTrees() throws IOException {
        db.commit();
        pages.commit();
    }

    /** Drops what was not committed. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        OPEN.decrementAndGet();
        STALLED.remove(this);
        try (pages;
                log) {
            if (uncommitted.isEmpty() && log.bytes() > 0) {
                settle();
            }
            db.close();
        } catch (IOException e) {
            throw new KithException("cannot close " + file + ": " + why(e), e);
        }
    }
}
