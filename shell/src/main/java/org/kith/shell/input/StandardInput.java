package org.kith.shell.input;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.function.Consumer;
import org.kith.storage.text.TextFile;

/** Standard input as text, decoded like a file. */
public final class StandardInput extends FilterInputStream {
    public static final String NAME = "standard input";

    /** While the encoding is being detected, reads must not block for more bytes: the writer may be waiting for a reply. */
    private boolean sampling = true;

    private boolean begun;

    private StandardInput(InputStream in) {
        super(in);
    }

    public static Reader open(InputStream in, Consumer<String> warnings) {
        var pipe = new StandardInput(in);
        Reader text = TextFile.open(pipe, NAME, warnings);
        pipe.sampling = false;
        return text;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (sampling && begun && in.available() == 0) {
            return -1;
        }
        begun = true;
        return in.read(into, offset, length);
    }
}
