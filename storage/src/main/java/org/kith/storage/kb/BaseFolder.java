package org.kith.storage.kb;

import static java.util.Objects.requireNonNull;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.primitives.Longs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.state.Disks;

/** Where a knowledge base keeps its files. Nothing is made before it is needed. */
final class BaseFolder {
    private static final String KEEP_LOCAL = "keep-local";
    private static final String REPLACED = "replaced";

    private final boolean temporary;
    private @Nullable Path path;

    private BaseFolder(@Nullable Path path) {
        this.path = path;
        this.temporary = path == null;
    }

    static BaseFolder kept(Path path) {
        return new BaseFolder(path.toAbsolutePath());
    }

    static BaseFolder temporary() {
        return new BaseFolder(null);
    }

    /** The database, if one has been made. */
    synchronized Optional<Path> database() {
        if (path == null) {
            return Optional.empty();
        }
        Path database = path.resolve("tdb2");
        if (!Files.exists(database) && Files.exists(path.resolve(REPLACED))) {
            // A crash came between the two steps of a replacement.
            adopt(path.resolve(REPLACED));
        }
        return Optional.of(database).filter(Files::exists);
    }

    /** Puts a draft with the same quads in the database's place. */
    synchronized void replace(Path database, Path draft) {
        try {
            Path replaced = database.resolveSibling(REPLACED);
            delete(replaced);
            Files.move(database, replaced, StandardCopyOption.ATOMIC_MOVE);
            adopt(draft);
            delete(replaced);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    static boolean isDraft(Path database) {
        return database.endsWith("draft");
    }

    synchronized void dropDraft() {
        try {
            delete(made().resolve("draft"));
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /**
     * An empty place to build the database in. Making one takes many steps, so it gets its real name only when
     * {@link #adopt}ed: a crash cannot leave half of one.
     */
    synchronized Path draft() {
        try {
            Path draft = made().resolve("draft");
            delete(draft);
            return Files.createDirectories(draft);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private Path made() throws IOException {
        if (path == null) {
            path = Files.createTempDirectory("kith-kb-");
        }
        if (!Files.isDirectory(path)) {
            create(path);
        }
        return path;
    }

    private void create(Path folder) throws IOException {
        Path parent = requireNonNull(folder.getParent());
        if (!Files.isDirectory(parent)) {
            create(parent);
        }
        Files.createDirectories(folder);
        sync(parent);
    }

    /** A temporary base does not outlast a crash anyway. */
    private void sync(Path folder) throws IOException {
        if (!temporary) {
            Disks.syncFolder(folder);
        }
    }

    /** The database first loses its name, so that a crash cannot leave half of it. */
    synchronized void discard(Path database) {
        try {
            Path draft = database.resolveSibling("draft");
            delete(draft);
            delete(database.resolveSibling(REPLACED));
            Files.move(database, draft, StandardCopyOption.ATOMIC_MOVE);
            sync(made());
            delete(draft);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Counts in a file of its own, which outlasts the database. */
    synchronized long nextSerial() {
        try {
            Path file = made().resolve("serial");
            long next = 1 + (Files.exists(file) ? Longs.fromByteArray(Files.readAllBytes(file)) : 0);
            Path draft = Files.write(
                    file.resolveSibling("serial.draft"),
                    Longs.toByteArray(next),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.SYNC);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            sync(made());
            return next;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    synchronized boolean keptLocal() {
        return path != null && Files.exists(path.resolve(KEEP_LOCAL));
    }

    /** An empty file says so. */
    synchronized void keepLocal(boolean local) {
        try {
            if (local) {
                Files.write(
                        made().resolve(KEEP_LOCAL), new byte[0], StandardOpenOption.CREATE, StandardOpenOption.SYNC);
                sync(made());
            } else if (path != null && Files.deleteIfExists(path.resolve(KEEP_LOCAL))) {
                sync(path);
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    synchronized void adopt(Path draft) {
        try {
            // TDB2 syncs its files, but not their names.
            sync(draft);
            Files.move(draft, draft.resolveSibling("tdb2"), StandardCopyOption.ATOMIC_MOVE);
            sync(made());
        } catch (IOException e) {
            throw failure(e);
        }
    }

    synchronized void close() {
        try {
            if (temporary && path != null) {
                delete(path);
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static void delete(Path tree) throws IOException {
        if (Files.exists(tree)) {
            MoreFiles.deleteRecursively(tree, RecursiveDeleteOption.ALLOW_INSECURE);
        }
    }

    private KithException failure(IOException e) {
        return new KithException(
                "cannot write the knowledge base in " + (path == null ? "the temporary folder" : path) + ": " + e
                        + "; check the folder's permissions and free space",
                e);
    }
}
