package org.kith.storage.read.parse;

import java.io.IOException;
import java.io.Reader;
import org.apache.jena.riot.Lang;
import org.kith.storage.cancel.Cancellation;
import org.kith.storage.read.ReadAttempt;
import org.kith.storage.read.Source;
import org.kith.storage.term.Terms;

/** Reads a file's text, checks for interrupts, and stops an endless statement before it fills the heap. */
final class WatchedReader extends Reader {
    private static final long MAX_STATEMENT = 8L * Terms.MAX_QUAD_BYTES;

    private final Reader text;
    private final boolean streams;
    private final TermFactory profile;
    private final ReadAttempt reading;
    private long quads;
    private long sinceLastQuad;

    WatchedReader(Source source, Lang syntax, TermFactory profile, ReadAttempt reading) {
        this.text = source.text(warning -> reading.warnings().add("encoding", warning));
        this.streams = !syntax.equals(Lang.JSONLD);
        this.profile = profile;
        this.reading = reading;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        Cancellation.check();
        if (quads != reading.quads()) {
            quads = reading.quads();
            sinceLastQuad = 0;
        }
        if (streams && sinceLastQuad > MAX_STATEMENT) {
            throw profile.fault("a statement does not end, or " + Terms.TOO_LARGE);
        }
        int count = text.read(into, offset, length);
        sinceLastQuad += count;
        return count;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
