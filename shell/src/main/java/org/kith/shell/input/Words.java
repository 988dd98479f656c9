package org.kith.shell.input;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import org.kith.shell.output.UsageException;

/**
 * Cuts a command into words. A quote counts only where a word or a flag's value starts, and a backslash only before a
 * space or a quote, so that IRIs, names such as O'Neil.ttl and Windows paths need no care.
 */
final class Words {
    /** No-break spaces come along when a command is copied from a page. */
    static final CharMatcher SPACE = CharMatcher.whitespace();

    private static final String OPENING = "\"'“‘";
    private static final String CLOSING = "\"'”’";

    private Words() {}

    static String first(String line) {
        String text = SPACE.trimLeadingFrom(line);
        int end = SPACE.indexIn(text);
        return end < 0 ? text : text.substring(0, end);
    }

    static boolean isBlankOrComment(String line) {
        String first = first(line);
        return first.isEmpty() || first.startsWith("#");
    }

    /** A word that starts with # begins a comment. */
    static List<String> split(String line) {
        List<String> words = new ArrayList<>();
        int at = 0;
        while (at < line.length() && line.charAt(at) != '#') {
            if (SPACE.matches(line.charAt(at))) {
                at++;
            } else {
                var word = new StringBuilder();
                at = readWord(line, at, word);
                words.add(word.toString());
            }
        }
        return words;
    }

    private static int readWord(String line, int start, StringBuilder word) {
        int at = start;
        while (at < line.length() && !SPACE.matches(line.charAt(at))) {
            char c = line.charAt(at);
            boolean mayQuote = at == start || (line.charAt(start) == '-' && line.charAt(at - 1) == '=');
            if (mayQuote && OPENING.indexOf(c) >= 0) {
                at = readQuoted(line, at + 1, CLOSING.charAt(OPENING.indexOf(c)), word);
            } else {
                at += c == '\\' && at + 1 < line.length() && " \"'".indexOf(line.charAt(at + 1)) >= 0 ? 1 : 0;
                word.append(line.charAt(at++));
            }
        }
        return at;
    }

    private static int readQuoted(String line, int start, char closing, StringBuilder word) {
        int at = start;
        while (at < line.length() && line.charAt(at) != closing) {
            at += line.startsWith("\\" + closing, at) ? 1 : 0;
            word.append(line.charAt(at++));
        }
        if (at == line.length()) {
            throw new UsageException("the quote at column " + start + " is never closed; add a " + closing);
        }
        return at + 1;
    }
}
