package org.kith.shell.output;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.function.Consumer;
import org.kith.overlay.KithException;

/** Writes a file whole or not at all, so that a failure leaves the earlier one as it was. */
public final class OutputFile {
    private OutputFile() {}

    /** Text that is produced as it is written. */
    @FunctionalInterface
    public interface Content {
        void writeTo(Writer out) throws IOException;

        /** For a writer that is no file. */
        default void writeUnchecked(Writer out) {
            try {
                writeTo(out);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** The content that comes in pieces, each of which is written at once. */
    public static Content inPieces(Consumer<Consumer<String>> pieces) {
        return out -> {
            try {
                pieces.accept(piece -> {
                    try {
                        out.write(piece);
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                });
            } catch (UncheckedIOException e) {
                throw e.getCause();
            }
        };
    }

    /** Fails now where {@link #write} would, so that no long run is wasted on a mistyped name. */
    public static void check(Path file) {
        if (Files.isDirectory(file)) {
            throw new KithException(file + ": is a folder; name a file");
        }
        Path folder = requireNonNull(file.toAbsolutePath().getParent());
        if (!Files.isDirectory(folder)) {
            throw new KithException(file + ": its folder does not exist; create it first");
        }
        if (!Files.isWritable(Files.exists(file) ? file : folder)) {
            throw new KithException(file + ": cannot be written; check its permissions");
        }
    }

    public static void write(Path file, Content content) {
        check(file);
        try {
            // Links, pipes and devices must stay what they are.
            if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)
                    && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
                fill(file, content);
                return;
            }
            Path draft = file.resolveSibling("." + UUID.randomUUID() + ".part");
            try {
                fill(draft, content);
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new KithException(file + ": cannot be written: " + e.getMessage(), e);
        }
    }

    /** Adds to the end of the file, which it makes if need be. */
    public static void append(Path file, Content content) {
        check(file);
        try {
            fill(file, content, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new KithException(file + ": cannot be written: " + e.getMessage(), e);
        }
    }

    private static void fill(Path file, Content content, StandardOpenOption... options) throws IOException {
        try (Writer out = Files.newBufferedWriter(file, options)) {
            content.writeTo(out);
        }
    }
}
