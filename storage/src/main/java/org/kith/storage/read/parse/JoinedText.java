package org.kith.storage.read.parse;

import java.io.IOException;
import java.io.Reader;

/**
 * Turns the byte-order marks that joining files leaves between statements into spaces. The same character is data
 * within a literal, an IRI or a name, so this follows the quotes of Turtle, its relatives, and JSON.
 */
public final class JoinedText extends Reader {
    private static final char BYTE_ORDER_MARK = 0xFEFF;
    private static final String FILE_ENDINGS = "\n\r\t .>}]";

    private enum State {
        OUTSIDE,
        COMMENT,
        IRI,
        OPENING_QUOTES,
        STRING,
        LONG_STRING
    }

    private final Reader text;
    private State state = State.OUTSIDE;
    private char previous = '\n';
    private boolean escaped;
    private char quote;
    private int quotesInARow;

    public JoinedText(Reader text) {
        this.text = text;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        int count = text.read(into, offset, length);
        int end = offset + count;
        for (int i = skipPlain(into, offset, end); i < end; i = skipPlain(into, i + 1, end)) {
            if (into[i] == BYTE_ORDER_MARK && state == State.OUTSIDE && FILE_ENDINGS.indexOf(previous) >= 0) {
                into[i] = ' ';
            }
            if (escaped) {
                escaped = false;
            } else {
                state = after(into[i]);
            }
            previous = into[i];
        }
        return count;
    }

    /** Most text is inside IRIs and strings, where few characters matter. Returns where the next such one may be. */
    private int skipPlain(char[] chars, int from, int end) {
        if (escaped || (state != State.IRI && state != State.STRING)) {
            return from;
        }
        char closing = state == State.IRI ? '>' : quote;
        char special = state == State.IRI ? '<' : '\\';
        int at = from;
        while (at < end && chars[at] > '\r' && chars[at] != closing && chars[at] != special) {
            at++;
        }
        if (at > from) {
            previous = chars[at - 1];
        }
        return at;
    }

    /** A line end closes all but a long string, so that a bad line does not affect the next. */
    private State after(char next) {
        boolean lineEnd = next == '\n' || next == '\r';
        return switch (state) {
            case OUTSIDE -> outside(next);
            case COMMENT -> lineEnd ? State.OUTSIDE : state;
            // "<<" opens a triple term.
            case IRI -> lineEnd || next == '>' || (next == '<' && previous == '<') ? State.OUTSIDE : state;
            case OPENING_QUOTES -> {
                if (next != quote) {
                    yield quotesInARow == 2 ? outside(next) : inString(next, lineEnd);
                }
                quotesInARow = (quotesInARow + 1) % 3;
                yield quotesInARow == 0 ? State.LONG_STRING : state;
            }
            case STRING -> inString(next, lineEnd);
            case LONG_STRING -> {
                escaped = next == '\\';
                quotesInARow = next == quote ? quotesInARow + 1 : 0;
                yield quotesInARow == 3 ? State.OUTSIDE : state;
            }
        };
    }

    private State outside(char next) {
        escaped = next == '\\';
        return switch (next) {
            case '#' -> State.COMMENT;
            case '<' -> State.IRI;
            case '"', '\'' -> {
                quote = next;
                quotesInARow = 1;
                yield State.OPENING_QUOTES;
            }
            default -> State.OUTSIDE;
        };
    }

    private State inString(char next, boolean lineEnd) {
        escaped = next == '\\';
        return next == quote || lineEnd ? State.OUTSIDE : State.STRING;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
