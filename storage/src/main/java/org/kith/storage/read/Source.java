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
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ReadAheadInputStream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.storage.cancel.Cancellation;
import org.kith.storage.read.parse.JoinedText;
import org.kith.storage.read.spool.SpillFile;
import org.kith.storage.text.Archive;
import org.kith.storage.text.TextFile;

/** A file that can be read more than once. A pipe or an archive's entry cannot, so it is copied to a temporary file. */
@Internal
public final class Source implements AutoCloseable {
    private static final int HEAD_CHARS = 1 << 16;
    private static final int MAGIC_BYTES = 12;
    private static final int READ_AHEAD_BYTES = 1 << 20;

    private final Path name;
    private final Path content;
    private final Path identity;
    private @Nullable String head;

    private Source(Path name, Path content, Path identity) {
        this.name = name;
        this.content = content;
        this.identity = identity;
    }

    public static Source of(Path file) {
        if (Files.isRegularFile(file)) {
            return new Source(file, file, identity(file));
        }
        try (InputStream in = TextFile.bytes(file)) {
            return of(file, in);
        } catch (IOException e) {
            throw SpillFile.failure(e);
        }
    }

    /** Reads the stream to its end, and leaves it open. */
    static Source of(Path name, InputStream in) {
        return copy(name, identity(name), in);
    }

    /** An entry of this archive, which is named as if the archive were a folder. */
    Source entry(String path, InputStream in) {
        return copy(below(name, path), below(identity, path), in);
    }

    private static Path below(Path archive, String path) {
        try {
            return Path.of(archive.toString(), path);
        } catch (InvalidPathException notOnThisSystem) {
            return archive.resolve(URLEncoder.encode(path, UTF_8).replace("*", "%2A"));
        }
    }

    /** Visits the entries if this is an archive, and returns whether it is. */
    boolean visitEntries(Archive.Visitor visitor) {
        return Archive.visit(content, name.toString(), visitor);
    }

    private static Source copy(Path name, Path identity, InputStream in) {
        try {
            Source copy = new Source(name, Files.createTempFile("kith-load-", ".tmp"), identity);
            try (OutputStream out = Files.newOutputStream(copy.content)) {
                pour(in, out);
                return copy;
            } catch (IOException | RuntimeException e) {
                copy.close();
                throw e;
            }
        } catch (IOException e) {
            throw SpillFile.failure(e);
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

    public Path name() {
        return name;
    }

    public String iri() {
        return identity.toUri().toString();
    }

    public long storedBytes() {
        return content.toFile().length();
    }

    public Reader text(Consumer<String> warnings) {
        boolean xml = Syntaxes.isXml(head());
        Reader text =
                TextFile.open(storedBytes() < READ_AHEAD_BYTES ? bytes() : readAhead(), name.toString(), warnings);
        return xml ? text : new JoinedText(text);
    }

    /** Reads and decompresses on another thread, beside the parser. */
    private InputStream readAhead() {
        try {
            return ReadAheadInputStream.builder()
                    .setInputStream(bytes())
                    .setBufferSize(READ_AHEAD_BYTES)
                    .get();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public InputStream bytes() {
        return TextFile.bytes(content, name.toString());
    }

    /** The first bytes, in hex. */
    String magic() {
        try (InputStream in = bytes()) {
            return HexFormat.of().formatHex(in.readNBytes(MAGIC_BYTES));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The first pages of the text. */
    public String head() {
        if (head == null) {
            char[] start = new char[HEAD_CHARS];
            try (Reader text = TextFile.open(bytes(), name.toString(), warning -> {})) {
                head = new String(start, 0, IOUtils.read(text, start));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return head;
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
            throw SpillFile.failure(e);
        }
    }
}
