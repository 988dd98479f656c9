package org.kith.storage.read.parse;

import com.apicatalog.jsonld.json.JsonUtils;
import com.apicatalog.jsonld.lang.Keywords;
import com.apicatalog.jsonld.uri.UriUtils;
import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BiConsumer;

/** What the JSON-LD contexts of one file define, whatever their scope. Titanium keeps its own tables to itself. */
final class ContextTerms {
    /** Prefixes such as {@code my_ns} and terms such as {@code 12:30}, which do not pass for the start of an IRI. */
    private final Set<String> unlikeSchemes = new HashSet<>();

    private final Set<String> ignored = new HashSet<>();
    private final WrittenFileIris fileIris = new WrittenFileIris();
    private final BiConsumer<String, String> namespaces;

    /** @param namespaces is told of each prefix and its namespace, and of {@code @vocab} as the empty prefix */
    ContextTerms(BiConsumer<String, String> namespaces) {
        this.namespaces = namespaces;
    }

    /** Takes in every context that the JSON holds, the outermost first. */
    void learn(JsonValue json) {
        if (json instanceof JsonArray array) {
            array.forEach(this::learn);
        } else if (json instanceof JsonObject object) {
            for (JsonValue context : JsonUtils.toCollection(object.get(Keywords.CONTEXT))) {
                if (context instanceof JsonObject definitions) {
                    definitions.forEach(this::define);
                    fileIris.learn(definitions);
                }
            }
            object.values().forEach(this::learn);
        }
    }

    private void define(String term, JsonValue definition) {
        JsonValue target = definition instanceof JsonObject details ? details.get(Keywords.ID) : definition;
        String iri = target instanceof JsonString string ? string.getString() : "";
        if (JsonValue.NULL.equals(target)) {
            ignored.add(term);
        }
        if (iri.matches(".*[#/:]") && Iris.hasScheme(iri) && Iris.flaw(iri) == null) {
            if (term.equals(Keywords.VOCAB)) {
                namespaces.accept("", iri);
            } else if (!term.startsWith("@") && definition instanceof JsonString) {
                namespaces.accept(term, iri);
            }
        }
        boolean prefix = UriUtils.endsWithGenDelim(iri) || JsonUtils.containsKey(definition, Keywords.PREFIX);
        if (term.contains(":") ? !Iris.hasScheme(term) : prefix && !term.startsWith("@") && !Iris.isScheme(term)) {
            unlikeSchemes.add(term);
        }
    }

    /** Whether a string that has a colon but no scheme is a term, or a compact IRI. */
    boolean isUsedBy(String text) {
        return unlikeSchemes.contains(text) || unlikeSchemes.contains(text.substring(0, text.indexOf(':')));
    }

    WrittenFileIris fileIris() {
        return fileIris;
    }

    /** Grows whenever {@link #isUsedBy} may answer differently. */
    int version() {
        return unlikeSchemes.size();
    }

    /** Whether a context maps the key to null, which says that it is left out on purpose. */
    boolean ignores(String key) {
        return ignored.contains(key);
    }
}
