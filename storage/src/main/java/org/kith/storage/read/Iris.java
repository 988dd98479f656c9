package org.kith.storage.read;

import com.google.common.base.CharMatcher;
import java.util.regex.Pattern;

/** The little that is done to IRIs beyond what Jena does. */
final class Iris {
    private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:");
    private static final String ILLEGAL = " \t\r\n<>\"{}|\\^`";
    private static final CharMatcher ANY_ILLEGAL = CharMatcher.anyOf(ILLEGAL).precomputed();

    private Iris() {}

    static boolean hasScheme(String iri) {
        return SCHEME.matcher(iri).lookingAt();
    }

    /** Whether resolving would surely leave it as it is. Most are so, and resolving is most of the cost of parsing. */
    static boolean isPlain(String iri) {
        return (iri.startsWith("http:") || iri.startsWith("https:") || iri.startsWith("urn:")) && !iri.contains("/.");
    }

    /** Without the spaces around it, and with what an IRI may not hold percent-encoded. */
    static String repair(String iri) {
        if (ANY_ILLEGAL.matchesNoneOf(iri)) {
            return iri;
        }
        StringBuilder repaired = new StringBuilder();
        iri.strip().chars().forEach(c -> repaired.append(ILLEGAL.indexOf(c) < 0 ? (char) c : "%%%02X".formatted(c)));
        return repaired.toString();
    }
}
