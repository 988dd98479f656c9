package org.kith.storage.read.parse;

import com.apicatalog.jsonld.json.JsonProvider;
import com.apicatalog.jsonld.lang.Keywords;
import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import jakarta.json.JsonArray;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.util.HexFormat;
import java.util.function.Predicate;

/**
 * Hides from Titanium the characters that it would damage. Titanium resolves IRIs with {@link java.net.URI}: it decodes
 * percent escapes, and puts the base itself in place of a reference that Java refuses. Which strings are IRIs is known
 * only after expansion, so all are escaped, into private-use characters that Java accepts anywhere, and then restored.
 */
final class JsonLdEscapes {
    /** An ASCII character is escaped by adding this. */
    private static final char SHIFT = 0xE000;

    /** Any other is escaped as this and four hex digits. */
    private static final char HEX = SHIFT + 128;

    /** What follows this belongs at the start. Leading spaces are moved there, or they would hide an IRI's scheme. */
    private static final char MOVED = HEX + 1;

    private static final CharMatcher ESCAPE = CharMatcher.inRange(SHIFT, MOVED);
    private static final CharMatcher REFUSED = CharMatcher.anyOf("%[]<>\"{}|\\^`")
            .or(CharMatcher.javaIsoControl())
            .or(CharMatcher.whitespace())
            .or(ESCAPE)
            .precomputed();

    private JsonLdEscapes() {}

    /** @param usesTerm whether a string with a colon is a term of some context, or starts with one as its prefix */
    static JsonValue escape(JsonValue json, Predicate<String> usesTerm) {
        if (json instanceof JsonString string) {
            String text = Iris.SPACE.trimLeadingFrom(string.getString());
            String spaces = string.getString().substring(0, string.getString().length() - text.length());
            return string(escape(text, usesTerm) + (spaces.isEmpty() ? "" : MOVED + escape(spaces)));
        }
        if (json instanceof JsonArray array) {
            JsonArrayBuilder escaped = JsonProvider.instance().createArrayBuilder();
            array.forEach(item -> escaped.add(escape(item, usesTerm)));
            return escaped.build();
        }
        if (json instanceof JsonObject object) {
            JsonObjectBuilder escaped = JsonProvider.instance().createObjectBuilder();
            object.forEach((key, value) -> escaped.add(escape(key, usesTerm), escapeValueOf(key, value, usesTerm)));
            return escaped.build();
        }
        return json;
    }

    private static JsonValue escapeValueOf(String key, JsonValue value, Predicate<String> usesTerm) {
        if (key.equals(Keywords.LANGUAGE) && value instanceof JsonString tag) {
            // Titanium would make it lower case, and a warning should quote it as written.
            return string(escape(tag.getString(), CharMatcher.forPredicate(Ascii::isUpperCase)));
        }
        return escape(value, key.equals(Keywords.CONTEXT) ? text -> true : usesTerm);
    }

    /** Java refuses a relative reference such as {@code 12:30}, so a colon stays only where it means something. */
    private static String escape(String text, Predicate<String> usesTerm) {
        boolean colonsStay =
                text.indexOf(':') < 0 || Iris.hasScheme(text) || text.startsWith("_:") || usesTerm.test(text);
        return escape(text, colonsStay ? CharMatcher.none() : CharMatcher.is(':'));
    }

    static String escape(String iri) {
        return escape(iri, CharMatcher.none());
    }

    private static String escape(String text, CharMatcher also) {
        int firstHash = text.indexOf('#');
        StringBuilder escaped = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (!REFUSED.matches(c) && !also.matches(c) && (c != '#' || i == firstHash)) {
                escaped.append(c);
            } else if (c < 128) {
                escaped.append((char) (SHIFT + c));
            } else {
                escaped.append(HEX).append(HexFormat.of().toHexDigits(c));
            }
        }
        return escaped.toString();
    }

    static JsonValue restore(JsonValue json) {
        if (json instanceof JsonString string) {
            return string(restore(string.getString()));
        }
        if (json instanceof JsonArray array) {
            JsonArrayBuilder restored = JsonProvider.instance().createArrayBuilder();
            array.forEach(item -> restored.add(restore(item)));
            return restored.build();
        }
        if (json instanceof JsonObject object) {
            JsonObjectBuilder restored = JsonProvider.instance().createObjectBuilder();
            object.forEach((key, value) -> restored.add(restore(key), restore(value)));
            return restored.build();
        }
        return json;
    }

    static String restore(String text) {
        if (ESCAPE.matchesNoneOf(text)) {
            return text;
        }
        StringBuilder restored = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == MOVED) {
                return restore(text.substring(i + 1)) + restored;
            } else if (c == HEX) {
                restored.append((char) HexFormat.fromHexDigits(text, i + 1, i + 5));
                i += 4;
            } else {
                restored.append(ESCAPE.matches(c) ? (char) (c - SHIFT) : c);
            }
        }
        return restored.toString();
    }

    private static JsonValue string(String text) {
        return JsonProvider.instance().createValue(text);
    }
}
