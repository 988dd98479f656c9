package org.kith.storage.text;

import com.google.common.io.CharStreams;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.kith.overlay.KithException;

/**
 * The one place that turns a file into text. Packing and encoding are told from the content, never from the name.
 * Every failure, also in the middle of reading, is a {@link KithException} that names the file.
 */
public final class TextFile {
    private TextFile() {}

    /** Streams the text, without its byte-order mark. A guess at the encoding is reported once, with the file's name. */
    public static Reader open(Path file, Consumer<String> warnings) {
        return decode(FileBytes.open(file, file.toString()), warnings);
    }

    /** The same for a stream such as standard input, which messages call {@code name}. The reader closes it. */
    public static Reader open(InputStream in, String name, Consumer<String> warnings) {
        return decode(FileBytes.open(in, name), warnings);
    }

    /** The whole text, with its line ends as they stand. An archive must hold exactly one file, whose text this is. */
    public static String read(Path file, Consumer<String> warnings) {
        List<String> texts = new ArrayList<>();
        Archive.Visitor onlyEntry = (path, content) -> {
            if (!texts.isEmpty()) {
                throw new KithException(file + ": the archive holds several files; unpack it, and name one");
            }
            texts.add(readAll(FileBytes.open(content, file + "/" + path), warnings));
        };
        try (FileBytes bytes = FileBytes.open(file, file.toString())) {
            if (!Archive.visit(file, bytes, onlyEntry)) {
                return readAll(bytes, warnings);
            }
        }
        if (texts.isEmpty()) {
            throw new KithException(file + ": the archive holds no file");
        }
        return texts.get(0);
    }

    private static String readAll(FileBytes bytes, Consumer<String> warnings) {
        try (Reader reader = decode(bytes, warnings)) {
            return CharStreams.toString(reader);
        } catch (IOException e) {
            throw new KithException(bytes.name() + ": cannot be read: " + e.getMessage(), e);
        }
    }

    /** The decompressed bytes, for formats that are not text. */
    public static InputStream bytes(Path file) {
        return bytes(file, file.toString());
    }

    /** The same for a copy of the file that messages call {@code name}. */
    public static InputStream bytes(Path file, String name) {
        return FileBytes.open(file, name);
    }

    private static Reader decode(FileBytes bytes, Consumer<String> warnings) {
        try {
            if (Archive.startsIn(bytes)) {
                throw new KithException(bytes.name() + ": is an archive, where text is needed; unpack it first");
            }
            Charset charset = Encodings.detect(bytes.peek(Encodings.SAMPLE), bytes.name());
            return new DecodingReader(bytes, charset, warnings);
        } catch (RuntimeException e) {
            bytes.close();
            throw e;
        }
    }
}
