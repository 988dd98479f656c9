package org.kith.storage.sparql;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.QueryParseException;
import org.apache.jena.query.Syntax;
import org.apache.jena.shared.PrefixMapping;
import org.kith.overlay.KithException;

/** Jena's parser, with errors that say where the fault is. */
final class QueryText {
    static final int MAX_LENGTH = 16 << 20;

    private static final Pattern PLACE = Pattern.compile("(?:at )?[Ll]ine (\\d+), column (\\d+)[.:]?");
    private static final Pattern FOUND = Pattern.compile("Encountered \" \\S+ \"(.*?) \"\"");
    private static final int MAX_EXPECTED = 6;

    private QueryText() {}

    static Query parse(String text, PrefixMapping known) {
        if (text.length() > MAX_LENGTH) {
            throw new KithException("the query is longer than the limit of " + MAX_LENGTH + " characters");
        }
        Query query = new Query();
        query.getPrefixMapping().setNsPrefixes(known);
        try {
            QueryFactory.parse(query, text, null, Syntax.syntaxSPARQL_11);
            query.ensureResultVars();
            return query;
        } catch (QueryParseException e) {
            throw e.getCause() instanceof StackOverflowError ? tooDeep() : new KithException(describe(e), e);
        }
    }

    static KithException tooDeep() {
        return new KithException(
                "the query is nested too deeply, or has a pattern or regular expression that is too long; split it up");
    }

    private static String describe(QueryParseException e) {
        List<String> lines = Objects.requireNonNullElse(e.getMessage(), "")
                .strip()
                .lines()
                .map(String::strip)
                .toList();
        String first = lines.isEmpty() ? "the text is not SPARQL" : lines.get(0);
        // The message has the place of the bad token, and the exception only that of the one before.
        Matcher place = PLACE.matcher(first);
        String where = place.find()
                ? ", line " + place.group(1) + ", column " + place.group(2)
                : e.getLine() > 0 ? ", line " + e.getLine() + ", column " + e.getColumn() : "";
        return "the query" + where + ": " + cause(place.replaceFirst("")) + expected(lines);
    }

    private static String cause(String message) {
        Matcher found = FOUND.matcher(message);
        if (found.find()) {
            return "unexpected \"" + Ascii.truncate(found.group(1), 80, "...") + "\"";
        }
        return message.startsWith("Encountered \"<EOF>\"")
                ? "it ends too early"
                : Ascii.truncate(CharMatcher.is(' ').trimAndCollapseFrom(message, ' '), 300, "...");
    }

    private static String expected(List<String> lines) {
        List<String> tokens = lines.stream()
                .filter(line -> line.endsWith(" ..."))
                .map(line -> line.replace(" ...", ""))
                .toList();
        return tokens.isEmpty() || tokens.size() > MAX_EXPECTED ? "" : "; expected " + String.join(" or ", tokens);
    }
}
