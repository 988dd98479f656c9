package org.kith.storage.read.parse;

import com.apicatalog.jsonld.lang.Keywords;
import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The {@code file:} IRIs that a JSON-LD file and its contexts spell out. Titanium does not say when it uses the base,
 * so any other such IRI in its output is taken to have been relative.
 */
final class WrittenFileIris {
    /** From prefixes, {@code @vocab} and {@code @base}, each up to its last slash. */
    private final Set<String> folders = new HashSet<>();

    /** Notes the definitions of one context. */
    void learn(JsonObject context) {
        forEach(context, iri -> folders.add(iri.substring(0, Math.max(iri.lastIndexOf('/'), iri.indexOf(':')) + 1)));
    }

    /** Whether expansion has made a {@code file:} IRI that neither the document nor a context accounts for. */
    boolean usedBase(JsonValue document, JsonValue expanded) {
        Set<String> made = new HashSet<>();
        forEach(expanded, made::add);
        if (!made.isEmpty()) {
            forEach(document, made::remove);
        }
        return made.stream().anyMatch(iri -> folders.stream().noneMatch(iri::startsWith));
    }

    private static void forEach(JsonValue json, Consumer<String> iris) {
        if (json instanceof JsonArray array) {
            array.forEach(item -> forEach(item, iris));
        } else if (json instanceof JsonObject object) {
            object.forEach((key, value) -> {
                offer(key, iris);
                if (!key.equals(Keywords.CONTEXT)) {
                    forEach(value, iris);
                }
            });
        } else if (json instanceof JsonString string) {
            offer(string.getString(), iris);
        }
    }

    private static void offer(String text, Consumer<String> iris) {
        if (text.startsWith("file:")) {
            iris.accept(text);
        }
    }
}
