package org.kith.storage.read.parse;

import com.google.common.base.CharMatcher;
import java.util.regex.Pattern;
import org.apache.jena.irix.IRIx;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;

/** The rules for IRIs, which are the same in every syntax. */
@Internal
public final class Iris {
    /** What is repaired in an IRI. Other flaws are kept. */
    static final CharMatcher SPACE = CharMatcher.anyOf(" \t\r\n").precomputed();

    private static final String ILLEGAL = " \t\r\n<>\"{}|\\^`";
    private static final CharMatcher ANY_ILLEGAL = CharMatcher.anyOf(ILLEGAL).precomputed();
    private static final CharMatcher LETTER =
            CharMatcher.inRange('a', 'z').or(CharMatcher.inRange('A', 'Z')).precomputed();
    private static final CharMatcher IN_SCHEME =
            LETTER.or(CharMatcher.anyOf("0123456789+.-")).precomputed();
    private static final CharMatcher HEX = CharMatcher.anyOf("0123456789abcdefABCDEF");
    private static final Pattern IP_LITERAL = Pattern.compile("[^/]*//(?:[^/@]*@)?\\[[^\\[\\]/]+][^\\[\\]]*");

    /** By ASCII code. It spares nearly every character of a load the full check. */
    private static final boolean[] ALWAYS_ALLOWED = new boolean[128];

    static {
        for (char c = 0; c < ALWAYS_ALLOWED.length; c++) {
            ALWAYS_ALLOWED[c] = !Character.isISOControl(c) && (ILLEGAL + "#%[]").indexOf(c) < 0;
        }
    }

    private Iris() {}

    /** A base that leaves absolute IRIs as they are written, and refuses none. */
    public static IRIx base(String iri) {
        return new LenientIri(iri);
    }

    public static boolean hasScheme(String iri) {
        int colon = iri.indexOf(':');
        return colon > 0 && isScheme(iri.substring(0, colon));
    }

    static boolean isScheme(String name) {
        return !name.isEmpty() && LETTER.matches(name.charAt(0)) && IN_SCHEME.matchesAllOf(name);
    }

    /** Whether reading it from a file would {@link #repair} it. */
    public static boolean hasSpace(String iri) {
        return SPACE.matchesAnyOf(iri);
    }

    /** Without the spaces around it, and with what an IRI may not hold percent-encoded. */
    public static String repair(String iri) {
        if (ANY_ILLEGAL.matchesNoneOf(iri)) {
            return iri;
        }
        StringBuilder repaired = new StringBuilder();
        iri.strip().chars().forEach(c -> repaired.append(ILLEGAL.indexOf(c) < 0 ? (char) c : "%%%02X".formatted(c)));
        return repaired.toString();
    }

    /** The first character that RFC 3987 does not allow where it stands, in words, or null. Schemes' own rules are not checked. */
    public static @Nullable String flaw(String iri) {
        boolean inFragment = false;
        for (int i = 0; i < iri.length(); i++) {
            char c = iri.charAt(i);
            if (c < ALWAYS_ALLOWED.length && ALWAYS_ALLOWED[c]) {
                continue;
            }
            switch (c) {
                case '#' -> {
                    if (inFragment) {
                        return "a second #";
                    }
                    inFragment = true;
                }
                case '%' -> {
                    if (i + 2 >= iri.length() || !HEX.matches(iri.charAt(i + 1)) || !HEX.matches(iri.charAt(i + 2))) {
                        return "a % without two hex digits";
                    }
                }
                case '[', ']' -> {
                    if (!IP_LITERAL.matcher(iri).matches()) {
                        return "the character " + c;
                    }
                }
                default -> {
                    if (Character.isISOControl(c)) {
                        return "the control character U+%04X".formatted((int) c);
                    }
                    if (ANY_ILLEGAL.matches(c)) {
                        return "the character " + c;
                    }
                }
            }
        }
        return null;
    }
}
