package org.kith.shell.input;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.kith.shell.output.UsageException;

/**
 * Cuts a command into words. A quote counts only where a word or a value after {@code =} starts, and a backslash only
 * before a space, a quote or a dollar, so that IRIs, names such as O'Neil.ttl and Windows paths need no care.
 */
final class Words {
    /** No-break spaces come along when a command is copied from a page. */
    static final CharMatcher SPACE = CharMatcher.whitespace();

    static final String NAME = "[A-Za-z_]\\w*+";
    static final String PATH = NAME + "(?:\\.\\w++)*+";

    private static final String OPENING = "\"'“‘";
    private static final String CLOSING = "\"'”’";
    private static final Pattern REFERENCE = Pattern.compile("\\$(?:(" + PATH + ")|\\{(" + PATH + ")})");
    private static final Pattern FILTER =
            Pattern.compile("\\|\\h*(" + String.join("|", Redirection.FILTERS) + ")(?![^\\h|>])");
    private static final Pattern FLAG = Pattern.compile("-[^\\d].*", Pattern.DOTALL);

    private final String line;

    /** Null while only the end of the command is looked for. */
    private final @Nullable Values values;

    private final List<String> words = new ArrayList<>();
    private final StringBuilder word = new StringBuilder();
    private int at;

    private Words(String line, @Nullable Values values) {
        this.line = line;
        this.values = values;
    }

    static String first(String line) {
        String text = SPACE.trimLeadingFrom(line);
        int end = SPACE.indexIn(text);
        return end < 0 ? text : text.substring(0, end);
    }

    static boolean isBlankOrComment(String line) {
        String first = first(line);
        return first.isEmpty() || first.startsWith("#");
    }

    /** Up to the command's {@link #end}. A word that starts with # begins a comment. A variable is never cut in two. */
    static List<String> split(String line, Values values) {
        var reader = new Words(line, values);
        reader.read();
        return reader.words;
    }

    /** Where the first unquoted {@code |} or {@code >} ends the command; the line's length if none does. */
    static int end(String line) {
        var reader = new Words(line, null);
        reader.read();
        return reader.at;
    }

    private void read() {
        while (at < line.length() && line.charAt(at) != '|' && line.charAt(at) != '>') {
            if (line.charAt(at) == '#') {
                at = line.length();
            } else if (SPACE.matches(line.charAt(at))) {
                at++;
            } else {
                word.setLength(0);
                readWord();
                words.add(word.toString());
            }
        }
    }

    private void readWord() {
        int start = at;
        boolean iri = line.charAt(start) == '<';
        while (at < line.length() && !SPACE.matches(line.charAt(at)) && !startsFilter()) {
            char c = line.charAt(at);
            boolean mayQuote = at == start || (!iri && line.charAt(at - 1) == '=');
            if (mayQuote && OPENING.indexOf(c) >= 0) {
                readQuoted(CLOSING.charAt(OPENING.indexOf(c)));
            } else if (iri || !readReference(mayQuote)) {
                at += c == '\\' && at + 1 < line.length() && " \"'$".indexOf(line.charAt(at + 1)) >= 0 ? 1 : 0;
                word.append(line.charAt(at++));
            }
        }
    }

    private boolean startsFilter() {
        return line.charAt(at) == '|'
                && FILTER.matcher(line).region(at, line.length()).lookingAt();
    }

    private void readQuoted(char closing) {
        int column = ++at;
        boolean expands = closing == '"' || closing == '”';
        while (at < line.length() && line.charAt(at) != closing) {
            if (!expands || !readReference(false)) {
                at += line.startsWith("\\" + closing, at) || (expands && line.startsWith("\\$", at)) ? 1 : 0;
                word.append(line.charAt(at++));
            }
        }
        if (at < line.length()) {
            at++;
        } else if (values != null) {
            throw new UsageException("the quote at column " + column + " is never closed; add a " + closing);
        }
    }

    /** @param certain whether a dollar here must be a variable; elsewhere it is one only if its name is bound */
    private boolean readReference(boolean certain) {
        if (values == null || line.charAt(at) != '$') {
            return false;
        }
        Matcher reference = REFERENCE.matcher(line).region(at, line.length());
        if (!reference.lookingAt()) {
            return false;
        }
        String bare = reference.group(1);
        if (bare != null && !certain && !values.isBound(bare.replaceFirst("\\..*", ""))) {
            return false;
        }
        String value = values.word(bare != null ? bare : reference.group(2));
        if (word.isEmpty() && FLAG.matcher(value).matches() && !words.contains("--")) {
            throw new UsageException(
                    reference.group() + " starts with a dash, and would be taken for a flag; put -- before it");
        }
        word.append(value);
        at = reference.end();
        return true;
    }
}
