package org.kith.storage.read.parse;

import com.apicatalog.jsonld.JsonLdError;
import com.apicatalog.jsonld.JsonLdOptions;
import com.apicatalog.jsonld.json.JsonProvider;
import com.apicatalog.jsonld.lang.BlankNode;
import com.apicatalog.jsonld.lang.Keywords;
import com.apicatalog.jsonld.processor.ToRdfProcessor;
import com.apicatalog.rdf.api.RdfQuadConsumer;
import jakarta.json.JsonArray;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;

/** Turns one expanded JSON-LD document into quads. What Titanium would drop is kept, or else warned of. */
final class JsonLdQuads implements RdfQuadConsumer {
    /**
     * Titanium drops a value with an odd language tag, and every base direction. So both travel in a datatype that
     * starts with this. No document can forge it, because half a surrogate pair is refused.
     */
    private static final String TAGGED = "language:" + Character.MIN_SURROGATE;

    private final TermFactory profile;
    private final String labelPrefix;
    private final long line;
    private final StreamRDF out;

    /** @param number counts the file's documents from 0; each has blank nodes of its own */
    JsonLdQuads(TermFactory profile, long number, long line, StreamRDF out) {
        this.profile = profile;
        this.labelPrefix = number == 0 ? "" : number + " ";
        this.line = line;
        this.out = out;
    }

    void emit(JsonArray expanded, JsonLdOptions options) throws JsonLdError {
        TitaniumLog quiet = TitaniumLog.open();
        try (quiet) {
            ToRdfProcessor.toRdf(this, each(expanded, this::prepared).asJsonArray(), options);
        }
    }

    private JsonValue prepared(JsonValue json) {
        if (!(json instanceof JsonObject object)) {
            return json;
        }
        JsonObjectBuilder prepared = JsonProvider.instance().createObjectBuilder();
        object.forEach((key, value) -> {
            switch (key) {
                case Keywords.VALUE -> prepared.add(key, value);
                case Keywords.ID, Keywords.TYPE -> prepared.add(key, each(value, this::identifier));
                case Keywords.LANGUAGE -> prepared.add(Keywords.TYPE, TAGGED + tag(object));
                case Keywords.DIRECTION -> {}
                default -> prepared.add(property(key), each(value, this::prepared));
            }
        });
        return prepared.build();
    }

    private static JsonValue each(JsonValue json, UnaryOperator<JsonValue> change) {
        if (!(json instanceof JsonArray array)) {
            return change.apply(json);
        }
        JsonArrayBuilder changed = JsonProvider.instance().createArrayBuilder();
        array.forEach(item -> changed.add(each(item, change)));
        return changed.build();
    }

    private static String tag(JsonObject value) {
        String direction = value.getString(Keywords.DIRECTION, "");
        return value.getString(Keywords.LANGUAGE) + (direction.isEmpty() ? "" : "--" + direction);
    }

    private JsonValue identifier(JsonValue json) {
        if (!(json instanceof JsonString string)
                || Iris.hasScheme(string.getString())
                || BlankNode.hasPrefix(string.getString())
                || string.getString().equals(Keywords.JSON)) {
            return json;
        }
        String iri = string.getString();
        if (Iris.hasScheme(iri.strip())) {
            return JsonProvider.instance().createValue(profile.repairIri(iri));
        }
        profile.warn("baseless", "<" + iri + "> is relative and @base is null, so its triples were left out");
        return json;
    }

    private String property(String key) {
        if (!Iris.hasScheme(key) && !Keywords.contains(key)) {
            profile.warn("property", "the property \"" + key + "\" is no IRI, so its triples were left out");
        }
        return key;
    }

    @Override
    public RdfQuadConsumer quad(
            String subject,
            String predicate,
            String object,
            @Nullable String datatype,
            @Nullable String language,
            @Nullable String direction,
            @Nullable String graph) {
        Triple triple = Triple.create(
                resource(subject),
                resource(predicate),
                datatype == null ? resource(object) : literal(object, datatype));
        if (graph == null) {
            out.triple(triple);
        } else {
            out.quad(Quad.create(resource(graph), triple));
        }
        return this;
    }

    private Node resource(String name) {
        return BlankNode.hasPrefix(name)
                ? NodeFactory.createBlankNode(labelPrefix + name.substring("_:".length()))
                : NodeFactory.createURI(name);
    }

    private Node literal(String lexical, String datatype) {
        return datatype.startsWith(TAGGED)
                ? profile.createLangLiteral(lexical, datatype.substring(TAGGED.length()), line, 0)
                : NodeFactory.createLiteralDT(lexical, NodeFactory.getType(datatype));
    }
}
