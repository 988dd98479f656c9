package org.kith.storage.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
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
        return decode(FileBytes.open(file), warnings);
    }

    /** The same for a stream such as standard input, which messages call {@code name}. The reader closes it. */
    public static Reader open(InputStream in, String name, Consumer<String> warnings) {
        return decode(FileBytes.open(in, name), warnings);
    }

    /** The whole text, with its line ends as they stand. */
    public static String read(Path file, Consumer<String> warnings) {
        try (Reader reader = open(file, warnings)) {
            StringWriter text = new StringWriter();
            reader.transferTo(text);
            return text.toString();
        } catch (IOException e) {
            throw new KithException(file + ": cannot be read: " + e.getMessage(), e);
        }
    }

    /** The unpacked bytes, for formats that are not text. */
    public static InputStream bytes(Path file) {
        return FileBytes.open(file);
    }

    private static Reader decode(FileBytes bytes, Consumer<String> warnings) {
        try {
            Charset charset = Encodings.detect(bytes.peek(Encodings.SAMPLE), bytes.name());
            return new DecodingReader(bytes, charset, warnings);
        } catch (RuntimeException e) {
            bytes.close();
            throw e;
        }
    }
}
