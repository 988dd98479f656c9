package org.kith.overlay.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.state.format1.Format1Database;
import org.kith.overlay.wire.Codec;
import org.mapdb.DB;
import org.mapdb.Serializer;
import org.mapdb.StoreTrivial;

/**
 * A few named values in a small MapDB store. The file is written whole and renamed into place, because MapDB's own
 * transactions are not atomic: it never reads its log back. While it is open, no other Kith can open it. For one thread
 * at a time.
 *
 * <p>The file is {@code KithData}, the format version, a CRC-32C of the rest, and the store.
 */
@Internal
public final class StateFile implements AutoCloseable {
    /** Of the whole data folder. */
    private static final int FORMAT = 2;

    private static final long MAGIC = 0x4b69746844617461L;
    private static final int HEADER_BYTES = Long.BYTES + 2 * Integer.BYTES;
    private static final int NO_SHUTDOWN_HOOK = 0;

    /** The system frees a process's lock when any of its descriptors for the file is closed, so there is only one. */
    private static final Set<Path> LOCKED = ConcurrentHashMap.newKeySet();

    /** Makes a format-1 file's content durable elsewhere. The file is replaced once this has returned. */
    interface Migration {
        void run(StateFile into) throws IOException;
    }

    private final Path file;
    private final Path lockFile;
    private final RandomAccessFile lock;
    private final StoreTrivial store = new StoreTrivial(false);
    private Map<String, byte[]> values = Map.of();
    private boolean unsaved;
    private boolean closed;

    private StateFile(Path file) throws IOException {
        this.file = file;
        Path folder = requireNonNull(file.toAbsolutePath().getParent());
        if (!Files.isDirectory(folder)) {
            Disks.syncFolderOf(Files.createDirectories(folder));
        }
        lockFile = folder.toRealPath().resolve(file.getFileName() + ".lock");
        lock = lock();
    }

    private RandomAccessFile lock() throws IOException {
        if (LOCKED.add(lockFile)) {
            RandomAccessFile opened = null;
            try {
                opened = new RandomAccessFile(lockFile.toFile(), "rw");
                if (opened.getChannel().tryLock() != null) {
                    return opened;
                }
                throw inUse();
            } catch (IOException | RuntimeException e) {
                try (var unused = opened) {
                    throw e;
                } finally {
                    LOCKED.remove(lockFile);
                }
            }
        }
        throw inUse();
    }

    private KithException inUse() {
        return new KithException(file + " is in use by another Kith; stop that one or choose another folder");
    }

    /** Opens or makes the file. One of format 1 is migrated, and one of a later release is refused. */
    public static StateFile open(Path file) {
        return open(
                file,
                into -> Format1Database.read(
                        file, (map, key, value) -> into.values.put(new String(key, UTF_8), requireNonNull(value))));
    }

    static StateFile open(Path file, Migration migration) {
        StateFile opened = null;
        try {
            opened = new StateFile(file);
            opened.load(migration);
            return opened;
        } catch (IOException | RuntimeException e) {
            try (var unused = opened) {
                Throwables.throwIfUnchecked(e);
                throw new KithException("cannot open " + file + ": " + Disks.why(e), e);
            }
        }
    }

    private void load(Migration migration) throws IOException {
        boolean exists = Files.exists(file);
        // The lock file gets a byte once there is a file to lose.
        if (!exists && (lock.length() > 0 || Format1Database.hasLeftTraces(file))) {
            throw new KithException(file + " is missing; put it back, or name another folder");
        }
        boolean old = Format1Database.isAt(file);
        unsaved = old || !exists;
        if (!unsaved) {
            store.loadFrom(body(Files.readAllBytes(file)));
        }
        values = new DB(
                        store,
                        /* storeOpened= */ !unsaved,
                        /* isThreadSafe= */ false,
                        DB.class.getClassLoader(),
                        NO_SHUTDOWN_HOOK)
                .treeMap("values", Serializer.STRING, Serializer.BYTE_ARRAY)
                .createOrOpen();
        if (old) {
            migration.run(this);
        }
        commit();
        lock.setLength(1);
        Format1Database.removeCompanions(file);
    }

    private InputStream body(byte[] bytes) {
        ByteBuffer header = ByteBuffer.wrap(bytes);
        boolean ours = bytes.length > HEADER_BYTES && header.getLong() == MAGIC;
        int format = ours ? header.getInt() : 0;
        if (format > FORMAT) {
            throw new KithException(file + " has format " + format + ", and this Kith reads up to " + FORMAT
                    + "; use the release that wrote it");
        }
        if (format != FORMAT || header.getInt() != checksum(bytes, HEADER_BYTES)) {
            throw new KithException(file + " is damaged, or is not Kith's; it is left as it is");
        }
        return new ByteArrayInputStream(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES);
    }

    private static int checksum(byte[] bytes, int from) {
        var crc = new CRC32C();
        crc.update(bytes, from, bytes.length - from);
        return (int) crc.getValue();
    }

    public <T> @Nullable T read(String name, Codec<T> codec) {
        byte[] bytes = values.get(name);
        return bytes == null ? null : codec.decode(bytes);
    }

    public <T> void write(String name, Codec<T> codec, T value) {
        byte[] bytes = codec.encode(value);
        unsaved |= !Arrays.equals(values.put(name, bytes), bytes);
    }

    /** Makes all values durable, or none. After a failure they can still be read, and the next commit tries again. */
    public void commit() {
        if (!unsaved) {
            return;
        }
        var body = new ByteArrayOutputStream();
        store.saveTo(body);
        byte[] bytes = body.toByteArray();
        Path draft = file.resolveSibling(file.getFileName() + ".draft");
        try {
            try (var out = new FileOutputStream(draft.toFile())) {
                out.write(ByteBuffer.allocate(HEADER_BYTES + bytes.length)
                        .putLong(MAGIC)
                        .putInt(FORMAT)
                        .putInt(checksum(bytes, 0))
                        .put(bytes)
                        .array());
                out.getFD().sync();
            }
            Disks.syncFolderOf(Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE));
        } catch (IOException e) {
            throw Disks.cannotWrite(file, e);
        }
        unsaved = false;
        Disks.written(file);
    }

    /** Drops what was not committed. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        Disks.closed(file);
        try {
            lock.close();
        } catch (IOException e) {
            throw new KithException("cannot close " + file + ": " + Disks.why(e), e);
        } finally {
            LOCKED.remove(lockFile);
        }
    }
}
