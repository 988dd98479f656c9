package org.kith.storage.association;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;

/** The names that can be read off the end of an IRI. */
final class LocalNames {
    private static final CharMatcher SEPARATOR = CharMatcher.anyOf("/#");
    private static final CharMatcher BEFORE_NAME = CharMatcher.anyOf("/#:");

    private LocalNames() {}

    /** What follows the last slash or hash, or else the scheme. */
    static String last(String iri) {
        String text = SEPARATOR.trimTrailingFrom(iri);
        return decode(text.substring(1 + Math.max(text.indexOf(':'), SEPARATOR.lastIndexIn(text))));
    }

    /**
     * Those that a text could mean. An IRI does not say where a name such as AC/DC or C# starts, so beside the last
     * part these are its endings that have as many slashes and hashes as the text.
     */
    static List<String> comparableTo(String text, String iri) {
        int separators = SEPARATOR.countIn(text);
        if (separators == 0) {
            return List.of(last(iri));
        }
        List<String> names = new ArrayList<>(List.of(last(iri)));
        String whole = decode(iri);
        addEndings(whole, separators, names);
        addEndings(SEPARATOR.trimTrailingFrom(whole), separators, names);
        return names;
    }

    private static void addEndings(String iri, int separators, List<String> names) {
        int passed = 0;
        for (int at = iri.length() - 1; at >= 0 && passed <= separators; at--) {
            if (passed == separators && BEFORE_NAME.matches(iri.charAt(at))) {
                names.add(iri.substring(at + 1));
            }
            passed += SEPARATOR.matches(iri.charAt(at)) ? 1 : 0;
        }
    }

    /** A plus stands for a space only in a form's fields. */
    private static String decode(String text) {
        try {
            return text.contains("%") ? URLDecoder.decode(text.replace("+", "%2B"), UTF_8) : text;
        } catch (IllegalArgumentException notEncoded) {
            return text;
        }
    }
}
