package org.kith.shell.input;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.function.Consumer;
import org.kith.storage.text.TextFile;

/** Standard input as text, decoded like a file. */
public final class Pipe extends FilterInputStream {
    public static final String NAME = "standard input";

    /** While the encoding is told from the first bytes, those that have arrived must do: the writer may be waiting. */
    private boolean sampling = true;

    private boolean begun;

    private Pipe(InputStream in) {
        super(in);
    }

    public static Reader open(InputStream in, Consumer<String> warnings) {
        var pipe = new Pipe(in);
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
