package org.kith.overlay.state.format1;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.wire.Codec;
import org.mapdb.DB;
import org.mapdb.DBMaker;
import org.mapdb.Serializer;

/**
 * A database of format 1: MapDB trees in {@code NAME}, the journal of its pages in {@code NAME.journal}, and the commits
 * that had not reached the trees in {@code NAME.log}.
 */
public final class Format1Database {
    private static final Codec<Commit> COMMIT = Codec.of(Commit.class);

    private record Change(
            String map, ByteString key, @Nullable ByteString value) {}

    private record Commit(List<Change> changes) {}

    /** Takes the changes that, in their order, give the database's content. A null value removes its key. */
    public interface Reader {
        void set(String map, byte[] key, byte @Nullable [] value);
    }

    private Format1Database() {}

    public static boolean isAt(Path file) throws IOException {
        return Files.exists(file) && PageFile.startsLikeOne(file);
    }

    /** Whether a database stood here once, whatever has become of its main file. */
    public static boolean hasLeftTraces(Path file) {
        return journal(file).toFile().length() > 0;
    }

    /** Refuses a database that a running Kith of that release holds, or that is damaged. */
    public static void read(Path file, Reader reader) throws IOException {
        try (var journal = new RandomAccessFile(journal(file).toFile(), "rw");
                var main = new RandomAccessFile(file.toFile(), "r")) {
            if (journal.getChannel().tryLock() == null) {
                throw new KithException(file + " is in use by another Kith; stop that one or choose another folder");
            }
            var pages = new PageFile(file, main, journal);
            if (pages.isEmpty()) {
                return;
            }
            if (!Files.exists(log(file))) {
                throw new KithException(log(file) + " is missing; put it back, or name another folder");
            }
            readTrees(pages, reader);
            RedoLog.replay(
                    log(file),
                    commit -> COMMIT.decode(commit).changes().forEach(change -> {
                        ByteString value = change.value;
                        reader.set(change.map, change.key.toByteArray(), value == null ? null : value.toByteArray());
                    }));
        }
    }

    private static void readTrees(PageFile pages, Reader reader) {
        try (DB trees = DBMaker.volumeDB(new PagedVolume(pages), true)
                .concurrencyDisable()
                .make()) {
            for (String name : List.of("values", "eras", "records")) {
                if (trees.exists(name)) {
                    trees.treeMap(name, Serializer.BYTE_ARRAY, Serializer.BYTE_ARRAY)
                            .open()
                            .entrySet()
                            .forEach(entry -> reader.set(name, entry.getKey(), entry.getValue()));
                }
            }
        }
    }

    /** For when the main file has been replaced. */
    public static void removeCompanions(Path file) throws IOException {
        Files.deleteIfExists(log(file));
        Files.deleteIfExists(journal(file));
    }

    private static Path journal(Path file) {
        return file.resolveSibling(file.getFileName() + ".journal");
    }

    private static Path log(Path file) {
        return file.resolveSibling(file.getFileName() + ".log");
    }
}
