package org.kith.storage.sparql.parse;

import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import java.util.BitSet;
import java.util.HexFormat;
import org.apache.jena.sparql.lang.sparql_11.JavaCharStream;
import org.kith.storage.cancel.Cancellation;

/**
 * Feeds a text to Jena's tokenizer, in place of Jena's own stream. That copies its buffer for every 2,048 characters of a
 * token, and so takes quadratic time for a long literal. This one also heeds an interrupt and the time limit.
 */
final class CharacterStream extends JavaCharStream {
    private static final int READS_PER_CHECK = 256;

    /** The length of a backslash, a u and four hexadecimal digits. */
    private static final int ESCAPE_LENGTH = 6;

    /** With such escapes replaced, as SPARQL does before it parses. */
    private final String text;

    /** The characters that were written as escapes. */
    private final BitSet escaped = new BitSet();

    private int start;
    private int next;

    // The line and column of one character. The tokenizer asks for them in order, so they are counted as it goes.
    private int located;
    private int locatedLine = 1;
    private int locatedColumn = 1;

    CharacterStream(String written) {
        super(Reader.nullReader(), 1, 1, 1);
        text = written.contains("\\u") ? unescape(written) : written;
    }

    /** A malformed escape stays, for the tokenizer to refuse unless it stands in a comment. */
    private String unescape(String written) {
        var out = new StringBuilder(written.length());
        int at = 0;
        while (at < written.length()) {
            if (written.startsWith("\\\\", at)) {
                out.append("\\\\");
                at += 2;
            } else if (written.startsWith("\\u", at)
                    && at + ESCAPE_LENGTH <= written.length()
                    && written.substring(at + 2, at + ESCAPE_LENGTH).chars().allMatch(HexFormat::isHexDigit)) {
                escaped.set(out.length());
                out.append((char) HexFormat.fromHexDigits(written, at + 2, at + ESCAPE_LENGTH));
                at += ESCAPE_LENGTH;
            } else {
                out.append(written.charAt(at++));
            }
        }
        return out.toString();
    }

    String text() {
        return text;
    }

    /** Where in {@link #text} the last token starts. */
    int tokenStart() {
        return start;
    }

    /** Where reading has stopped. */
    int position() {
        return next;
    }

    /** Must not heed a cancellation: the tokenizer takes any exception here for the end of the text. */
    @Override
    public char BeginToken() throws IOException {
        start = next;
        return take();
    }

    @Override
    public char readChar() throws IOException {
        if (next % READS_PER_CHECK == 0) {
            Cancellation.check();
        }
        return take();
    }

    private char take() throws IOException {
        if (next == text.length()) {
            throw new EOFException();
        }
        return text.charAt(next++);
    }

    @Override
    public void backup(int amount) {
        next -= amount;
    }

    @Override
    public String GetImage() {
        return text.substring(start, next);
    }

    @Override
    public int getBeginLine() {
        return locate(start).locatedLine;
    }

    @Override
    public int getBeginColumn() {
        return locate(start).locatedColumn;
    }

    @Override
    public int getEndLine() {
        return locate(next - 1).locatedLine;
    }

    @Override
    public int getEndColumn() {
        return locate(next - 1).locatedColumn;
    }

    /** Jena asks for a token's start before its end, and never goes back further. */
    private CharacterStream locate(int index) {
        for (; located < Math.min(index, text.length() - 1); located++) {
            char c = text.charAt(located);
            if (escaped.get(located)) {
                locatedColumn += ESCAPE_LENGTH;
            } else if (c == '\n' || (c == '\r' && text.charAt(located + 1) != '\n')) {
                locatedLine++;
                locatedColumn = 1;
            } else {
                locatedColumn++;
            }
        }
        return this;
    }
}
