package org.kith.storage.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Funnels;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.kith.overlay.KithException;
import org.kith.storage.cancel.Cancellation;
import org.kith.storage.text.TextFile;

/** A file that can be read more than once. A pipe cannot, so it is copied first. */
final class Source implements AutoCloseable {
    private final Path name;
    private final Path content;
    private final Path identity;

    private Source(Path name, Path content) {
        this.name = name;
        this.content = content;
        this.identity = identity(name);
    }

    static Source of(Path file) {
        if (Files.isRegularFile(file)) {
            return new Source(file, file);
        }
        try (InputStream in = TextFile.bytes(file)) {
            return of(file, in);
        } catch (IOException e) {
            throw Tape.failure(e);
        }
    }

    /** Reads the stream to its end, and leaves it open. */
    static Source of(Path name, InputStream in) {
        try {
            Source copy = new Source(name, Files.createTempFile("kith-load-", ".tmp"));
            try (OutputStream out = Files.newOutputStream(copy.content)) {
                pour(in, out);
                return copy;
            } catch (IOException | RuntimeException e) {
                copy.close();
                throw e;
            }
        } catch (IOException e) {
            throw Tape.failure(e);
        }
    }

    /** The same for every path to one file. */
    static Path identity(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException pipeOrMissing) {
            return file.toAbsolutePath().normalize();
        }
    }

    Path name() {
        return name;
    }

    String iri() {
        return identity.toUri().toString();
    }

    long storedBytes() {
        return content.toFile().length();
    }

    Reader text(Consumer<String> warnings) {
        return content.equals(name) ? TextFile.open(name, warnings) : TextFile.open(bytes(), name.toString(), warnings);
    }

    InputStream bytes() {
        return TextFile.bytes(content);
    }

    /** A hash of the file's place and content. */
    HashCode fingerprint() {
        Hasher hasher = Hashing.sha256().newHasher().putString(iri(), UTF_8).putByte((byte) 0);
        try (InputStream in = new FileInputStream(content.toFile())) {
            pour(in, Funnels.asOutputStream(hasher));
        } catch (IOException e) {
            throw new KithException(name + ": cannot be read: " + e.getMessage(), e);
        }
        return hasher.hash();
    }

    private static void pour(InputStream in, OutputStream out) throws IOException {
        byte[] buffer = new byte[1 << 16];
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            Cancellation.check();
            out.write(buffer, 0, count);
        }
    }

    @Override
    public void close() {
        try {
            if (!content.equals(name)) {
                Files.deleteIfExists(content);
            }
        } catch (IOException e) {
            throw Tape.failure(e);
        }
    }
}
