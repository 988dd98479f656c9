package org.kith.shell.input;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Follows SPARQL line by line, just closely enough to tell where it may end. It is no parser, so that a query with a
 * mistake in it ends where it would without, and is refused as one.
 */
final class SparqlOutline {
    /** Words such as load and clear are SPARQL only before a graph, since people also type them as commands. */
    private static final Pattern START = Pattern.compile("(?i)\\h*((" + String.join("|", Syntax.QUERY_STARTS)
            + "|INSERT|DELETE|WITH)(?=[\\h*?$({<#]|$)|LOAD\\h+(SILENT\\h+)?<"
            + "|(CLEAR|DROP|CREATE|ADD|MOVE|COPY)\\h+(<|\\S*:|(SILENT|GRAPH|DEFAULT|NAMED|ALL)\\b))");

    /** Keywords that may follow a whole query, and that a query cannot end with. */
    private static final String CLAUSES = "WHERE|FROM|NAMED|GROUP|ORDER|BY|ASC|DESC|HAVING|LIMIT|OFFSET|VALUES";

    static final Pattern CLAUSE = Pattern.compile(CLAUSES);
    private static final Pattern SEQUEL =
            Pattern.compile("(?i)\\h*([?$(){}<:;|>]|(" + CLAUSES + ")\\b|[\\w.-]+(:|\\h*\\())");
    private static final Pattern TOKEN = Pattern.compile(
            "#.*+|\"\"\"|'''|\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'"
                    + "|<[^<>\"{}|^`\\s]*+>|[?$]?(?:[^\\h\\s#\"'<>(){}|;,?$*\\\\]++|\\\\.)++|[^\\h\\s]",
            Pattern.DOTALL);

    /** The tokens outside all brackets, in upper case, with one opening bracket for each group. */
    private final List<String> outer = new ArrayList<>();

    private int braces;
    private int parentheses;
    private @Nullable String longQuote;
    private int semicolon = -1;
    private int tail = -1;
    private String lastToken = "";

    static SparqlOutline of(String sparql) {
        var outline = new SparqlOutline();
        sparql.lines().forEach(outline::add);
        return outline;
    }

    static boolean starts(String line) {
        return START.matcher(line).lookingAt();
    }

    /** Whether the line reads as a further part of a query that could have ended before it. */
    static boolean continues(String line) {
        return !starts(line) && SEQUEL.matcher(line).lookingAt();
    }

    void add(String line) {
        Matcher token = TOKEN.matcher(line);
        int at = skipLongString(line, 0);
        semicolon = -1;
        while (at < line.length() && token.find(at)) {
            String text = token.group();
            if (text.equals("\"\"\"") || text.equals("'''")) {
                longQuote = text;
            } else if ((text.equals("|") || text.equals(">")) && isComplete() && !outer.contains("<")) {
                tail = token.start();
                return;
            } else if (!text.startsWith("#")) {
                semicolon = text.equals(";") && !isNested() ? token.start() : -1;
                take(text);
            }
            at = skipLongString(line, token.end());
        }
    }

    private int skipLongString(String line, int from) {
        int at = from;
        while (longQuote != null && at < line.length()) {
            if (line.startsWith(longQuote, at)) {
                longQuote = null;
                return at + 3;
            }
            at += line.charAt(at) == '\\' ? 2 : 1;
        }
        return at;
    }

    /** Parentheses count only outside braces, where one that is left open cannot outlast its group. */
    private void take(String token) {
        lastToken = token;
        if (!isNested()) {
            outer.add(token.toUpperCase(Locale.ROOT));
        }
        switch (token) {
            case "{" -> braces++;
            case "}" -> braces = Math.max(0, braces - 1);
            case "(" -> parentheses += braces == 0 ? 1 : 0;
            case ")" -> parentheses -= braces == 0 && parentheses > 0 ? 1 : 0;
            default -> {}
        }
    }

    /** Whether the line can only start another query. Within one, just a subquery may, and it follows a brace. */
    boolean isCutOffBy(String line) {
        return Syntax.QUERY_STARTS.contains(Ascii.toUpperCase(Words.first(line)))
                && !body().isEmpty()
                && !lastToken.equals("{");
    }

    boolean isInString() {
        return longQuote != null;
    }

    boolean isNested() {
        return braces > 0 || parentheses > 0 || isInString();
    }

    /** Where the last line ends in a semicolon outside all brackets, or -1. */
    int terminator() {
        return isNested() ? -1 : semicolon;
    }

    /** Where a {@code |} or {@code >} follows the whole of it, and so is the shell's; or -1. */
    int tail() {
        return tail;
    }

    boolean isComplete() {
        List<String> body = body();
        if (isNested()
                || body.isEmpty()
                || CLAUSE.matcher(body.get(body.size() - 1)).matches()) {
            return false;
        }
        if (body.lastIndexOf("VALUES") > body.lastIndexOf("{")) {
            return false;
        }
        int groups = Collections.frequency(body, "{");
        return switch (body.get(0)) {
            case "SELECT", "ASK" -> groups >= 1;
            case "CONSTRUCT" -> groups >= (body.indexOf("{") == 1 ? 2 : 1);
            case "DESCRIBE" -> body.size() > 1;
            default -> isWholeUpdate(body.subList(body.lastIndexOf(";") + 1, body.size()));
        };
    }

    /** A template is not the end of an operation: another template, USING or WHERE must follow. */
    private static boolean isWholeUpdate(List<String> operation) {
        return Collections.disjoint(operation, List.of("INSERT", "DELETE", "WITH"))
                || (operation.contains("{") && (operation.contains("DATA") || operation.contains("WHERE")));
    }

    /** What follows the PREFIX and BASE declarations. */
    List<String> body() {
        int at = 0;
        while (at < outer.size()
                && (outer.get(at).equals("PREFIX") || outer.get(at).equals("BASE"))) {
            at += outer.get(at).equals("PREFIX") ? 3 : 2;
        }
        return outer.subList(Math.min(at, outer.size()), outer.size());
    }
}
