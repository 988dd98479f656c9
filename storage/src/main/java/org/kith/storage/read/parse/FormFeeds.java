package org.kith.storage.read.parse;

import java.io.IOException;
import java.io.Reader;
import org.apache.jena.atlas.io.PeekReader;

/** JSON text in which an escaped form feed is the character itself. Jena's RDF/JSON parser lacks that one escape. */
final class FormFeeds extends Reader {
    private final PeekReader json;
    private boolean escaped;

    FormFeeds(Reader json) {
        this.json = PeekReader.make(json);
    }

    @Override
    public int read(char[] into, int offset, int length) {
        int count = 0;
        while (count < length && !json.eof()) {
            int c = json.readChar();
            if (!escaped && c == '\\' && json.peekChar() == 'f') {
                json.readChar();
                c = '\f';
            }
            escaped = !escaped && c == '\\';
            into[offset + count++] = (char) c;
        }
        return count == 0 && length > 0 ? -1 : count;
    }

    @Override
    public void close() throws IOException {
        json.close();
    }
}
