package org.kith.storage.sparql;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.QueryParseException;
import org.apache.jena.query.Syntax;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.update.UpdateFactory;
import org.apache.jena.update.UpdateRequest;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;

/** Jena's parser, with errors that say where the fault is. */
final class QueryText {
    static final int MAX_LENGTH = 16 << 20;

    private static final Pattern PLACE = Pattern.compile("(?:at )?[Ll]ine (\\d+), column (\\d+)[.:]?");
    private static final Pattern FOUND = Pattern.compile("Encountered \" \\S+ \"(.*?) \"\"");
    private static final int MAX_EXPECTED = 6;
    private static final long STACK_BYTES_PER_CHARACTER = 16;

    private QueryText() {}

    static Query parse(String text, PrefixMapping known) {
        Query query = new Query();
        query.getPrefixMapping().setNsPrefixes(known);
        parse("the query", text, () -> {
            QueryFactory.parse(query, text, null, Syntax.syntaxSPARQL_11);
            query.ensureResultVars();
        });
        return query;
    }

    static UpdateRequest parseUpdate(String text, PrefixMapping known) {
        UpdateRequest request = new UpdateRequest();
        request.getPrefixMapping().setNsPrefixes(known);
        Runnable parser = () -> UpdateFactory.parse(request, text, null, Syntax.syntaxSPARQL_11);
        // The grammar recurses once for each triple of a list, so a few thousand would fill an ordinary stack.
        long stack = (1L << 20) + STACK_BYTES_PER_CHARACTER * Math.min(text.length(), MAX_LENGTH);
        return Futures.get(CompletableFuture.supplyAsync(
                () -> {
                    parse("the update", text, parser);
                    return request;
                },
                task -> new Thread(null, task, "kith-parser", stack).start()));
    }

    private static void parse(String what, String text, Runnable parser) {
        if (text.length() > MAX_LENGTH) {
            throw new KithException(what + " is longer than the limit of " + MAX_LENGTH + " characters");
        }
        try {
            parser.run();
        } catch (QueryParseException e) {
            throw e.getCause() instanceof StackOverflowError ? tooDeep() : new KithException(what + describe(e), e);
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
        return where + ": " + cause(place.replaceFirst("")) + expected(lines);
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
