package org.kith.storage.sparql.parse;

import static org.apache.jena.sparql.lang.sparql_11.SPARQLParser11Constants.AS;
import static org.apache.jena.sparql.lang.sparql_11.SPARQLParser11Constants.DISTINCT;
import static org.apache.jena.sparql.lang.sparql_11.SPARQLParser11Constants.EOF;
import static org.apache.jena.sparql.lang.sparql_11.SPARQLParser11Constants.LANGTAG;
import static org.apache.jena.sparql.lang.sparql_11.SPARQLParser11Constants.LPAREN;
import static org.apache.jena.sparql.lang.sparql_11.SPARQLParser11Constants.REDUCED;
import static org.apache.jena.sparql.lang.sparql_11.SPARQLParser11Constants.SELECT;
import static org.apache.jena.sparql.lang.sparql_11.SPARQLParser11Constants.WHERE;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.query.QueryParseException;
import org.apache.jena.sparql.lang.sparql_11.ParseException;
import org.apache.jena.sparql.lang.sparql_11.Token;
import org.apache.jena.sparql.lang.sparql_11.TokenMgrError;

/** Puts the parser's failures into words: the place, the cause, and for the common slips what to write instead. */
final class SyntaxErrors {
    private static final int MOST_EXPECTED = 6;
    private static final int LONGEST_QUOTE = 80;

    /** How far from a fault its cause is looked for. */
    private static final int NEAR = 200;

    private static final Pattern PLACE = Pattern.compile("(?:at )?[Ll]ine (\\d+), column (\\d+)[.:]?");
    private static final CharMatcher CURLY_QUOTE = CharMatcher.anyOf("“”„‟‘’‚‛«»″′");
    private static final Pattern CALL = Pattern.compile("[^\\s(){}?$]+\\s*\\((?:[^(){}]|\\([^(){}]*\\))*\\)");

    /** A prefixed name as people paste it from an IRI. It stops at whatever surely is no part of one. */
    private static final Pattern PASTED_NAME =
            Pattern.compile("(?<![\\w:<#/?$\"'-])([\\p{L}][\\w.-]*|):([^\\s<>\"{}|^?$;]+)");

    private static final Pattern NEEDS_ESCAPE = Pattern.compile("(?<!\\\\)[~!&'()*+,=/@]");

    private SyntaxErrors() {}

    /** For a token that may not stand where it does. */
    static String describe(ParseException e, CharacterStream stream) {
        if (e.currentToken == null) {
            return ": " + e.getMessage();
        }
        Token found = e.currentToken.next;
        Set<Integer> expected =
                Stream.of(e.expectedTokenSequences).map(sequence -> sequence[0]).collect(ImmutableSet.toImmutableSet());
        int at = stream.text().lastIndexOf(found.image, stream.tokenStart());
        String cause = found.kind == EOF ? "it ends too early" : "unexpected " + quoted(found.image);
        return place(found.beginLine, found.beginColumn)
                + cause
                + selectedExpression(e.currentToken, expected, stream.text(), at)
                        .or(() -> unescapedName(stream.text(), at))
                        .or(() -> Optional.of(
                                        "; SPARQL 1.1 cannot spell a base direction, so match such a string with STR and LANG")
                                .filter(hint -> e.currentToken.kind == LANGTAG
                                        && stream.text().startsWith("--", at)))
                        .orElseGet(() -> expected.size() > MOST_EXPECTED
                                ? ""
                                : expected.stream()
                                        .map(kind -> e.tokenImage[kind])
                                        .collect(Collectors.joining(" or ", "; expected ", "")));
    }

    /** For characters that make no token. */
    static String describe(TokenMgrError unused, CharacterStream stream) {
        String text = stream.text();
        String where = place(stream.getBeginLine(), stream.getBeginColumn());
        int start = stream.tokenStart();
        // What was read of the token, and the character at which it failed.
        String read = text.substring(start, Math.min(text.length(), stream.position() + 1));
        int first = text.codePointAt(start);
        if (first == '"' || first == '\'') {
            return where
                    + unescapedName(text, start)
                            .map(hint -> "unexpected \"'\"" + hint)
                            .orElse(badString(read));
        }
        if (CURLY_QUOTE.matchesAnyOf(read)) {
            return where + "unexpected " + read.charAt(CURLY_QUOTE.indexIn(read))
                    + ", a curly quote as word processors make; type a straight \" or ' in its place";
        }
        if (Character.isSpaceChar(first)
                || Character.getType(first) == Character.FORMAT
                || Character.isISOControl(first)) {
            String name = Ascii.toLowerCase(String.valueOf(Character.getName(first)));
            return where
                    + "unexpected invisible character U+%04X (%s); type a plain space in its place"
                            .formatted(first, name);
        }
        return where + "unexpected " + quoted(CharMatcher.whitespace().trimFrom(read))
                + unescapedName(text, start).orElse("");
    }

    /** For a fault that is found after the tokens were taken, such as an unknown prefix. */
    static String describe(QueryParseException e) {
        String message = Objects.requireNonNullElse(e.getMessage(), "the text is not SPARQL")
                .strip()
                .lines()
                .findFirst()
                .orElse("")
                .replaceFirst("(is a valid number but )?can't not be stored in a long", "is too large");
        Matcher named = PLACE.matcher(message);
        String where = named.find()
                ? place(Integer.parseInt(named.group(1)), Integer.parseInt(named.group(2)))
                : e.getLine() > 0 ? place(e.getLine(), e.getColumn()) : ": ";
        return where + Ascii.truncate(CharMatcher.is(' ').trimAndCollapseFrom(named.replaceFirst(""), ' '), 300, "...");
    }

    private static String badString(String read) {
        if ((read.length() > 1 && read.charAt(read.length() - 2) == '\\') || read.matches("(?s).*\\\\U\\w{0,7}.")) {
            return "a string has an unknown escape; write a backslash as \\\\";
        }
        return CURLY_QUOTE.matchesAnyOf(read)
                ? "a string is not closed; a curly quote does not end it, so type a straight one"
                : "a string is not closed; one of several lines needs three quotes at each end";
    }

    private static Optional<String> selectedExpression(Token before, Set<Integer> expected, String text, int at) {
        if (expected.contains(AS)) {
            return Optional.of("; an expression needs a name inside its brackets, as in (COUNT(*) AS ?n)");
        }
        boolean selecting = expected.contains(LPAREN)
                && (expected.contains(WHERE)
                        || List.of(SELECT, DISTINCT, REDUCED).contains(before.kind));
        Matcher call = CALL.matcher(text).region(at, Math.min(text.length(), at + NEAR));
        return selecting && call.lookingAt()
                ? Optional.of("; in SELECT an expression needs brackets and a name: (" + call.group() + " AS ?n)")
                : Optional.empty();
    }

    /** If the fault lies in or straight after a prefixed name that has punctuation. */
    private static Optional<String> unescapedName(String text, int at) {
        return PASTED_NAME
                .matcher(text)
                .region(Math.max(0, at - NEAR), Math.min(text.length(), at + NEAR))
                .results()
                .filter(name -> name.start() < at
                        && (at < name.end() || text.substring(name.end(), at).isBlank()))
                .findFirst()
                .flatMap(name -> {
                    String local = withoutTrailingSyntax(name.group(2));
                    String escaped = NEEDS_ESCAPE.matcher(local).replaceAll("\\\\$0");
                    boolean dot = name.group(2).startsWith(local + ".");
                    // A dot that is itself the fault cannot have been meant to end a triple.
                    boolean dotBelongs = dot && at == name.start(2) + local.length();
                    if (local.isEmpty() || (escaped.equals(local) && !dotBelongs)) {
                        return Optional.empty();
                    }
                    String written = name.group(1) + ":" + escaped;
                    return Optional.of("; punctuation in a prefixed name needs a backslash: write "
                            + (dotBelongs ? written + "\\." : written)
                            + (dot && !dotBelongs ? ", or " + written + "\\. if the last dot belongs to it" : "")
                            + ", or the whole IRI in <...>");
                });
    }

    /** Drops what closes the triple or a bracket around the name, or opens a call. */
    private static String withoutTrailingSyntax(String local) {
        String rest = CharMatcher.anyOf(".,(*+/").trimTrailingFrom(local);
        while (rest.endsWith(")")
                && CharMatcher.is(')').countIn(rest) > CharMatcher.is('(').countIn(rest)) {
            rest = rest.substring(0, rest.length() - 1);
        }
        // A second name makes it a path, such as foaf:knows/foaf:name.
        return rest.matches(".*[/,(][\\w.-]*:.*") ? "" : rest;
    }

    private static String place(int line, int column) {
        return ", line " + line + ", column " + column + ": ";
    }

    private static String quoted(String text) {
        return "\"" + Ascii.truncate(text, LONGEST_QUOTE, "...") + "\"";
    }
}
