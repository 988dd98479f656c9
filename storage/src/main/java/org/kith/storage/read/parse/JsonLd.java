package org.kith.storage.read.parse;

import com.apicatalog.jsonld.JsonLdError;
import com.apicatalog.jsonld.JsonLdOptions;
import com.apicatalog.jsonld.document.Document;
import com.apicatalog.jsonld.document.JsonDocument;
import com.apicatalog.jsonld.loader.DocumentLoaderOptions;
import com.apicatalog.jsonld.processor.ExpansionProcessor;
import com.apicatalog.jsonld.uri.UriValidationPolicy;
import com.google.common.base.Throwables;
import jakarta.json.JsonArray;
import jakarta.json.JsonStructure;
import java.io.Reader;
import java.net.URI;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.jena.riot.system.StreamRDF;

/** Reads a file of one or more JSON-LD documents. Titanium expands each, and {@link JsonLdQuads} makes its quads. */
final class JsonLd {
    private static final int KEYS_SHOWN = 5;
    private static final int KEYS_KEPT = 1000;

    private final ContextFiles contexts;
    private final TermFactory profile;
    private final StreamRDF out;
    private final ContextTerms terms;
    private final JsonLdOptions options = new JsonLdOptions();
    private final Map<URI, Document> escapedContexts = new HashMap<>();

    /** With the line of the first document that has each. */
    private final Map<String, Long> unmappedKeys = new LinkedHashMap<>();

    JsonLd(ContextFiles contexts, TermFactory profile, StreamRDF out) {
        this.contexts = contexts;
        this.profile = profile;
        this.out = out;
        this.terms = new ContextTerms(out::prefix);
        options.setDocumentLoader(this::context);
        options.setBase(URI.create(JsonLdEscapes.escape(profile.documentBase())));
        options.setUriValidation(UriValidationPolicy.SchemeOnly);
        options.setUndefinedTermsPolicy(JsonLdOptions.ProcessingPolicy.Warn);
    }

    void parse(Reader text) {
        JsonValues documents =
                new JsonValues(text, doubt -> profile.complaints().warn("repeated", doubt));
        for (long number = 0; documents.hasNext(); number++) {
            JsonStructure document = documents.next();
            // Titanium knows no lines. Where a document starts tells something only if there are several.
            long line = documents.hasNext() || number > 0 ? documents.firstLine() : 0;
            profile.at(line);
            try {
                JsonArray expanded = expand(document, line);
                if (terms.fileIris().usedBase(document, expanded)) {
                    profile.markBaseUsed();
                }
                new JsonLdQuads(profile, number, line, out).emit(expanded, options);
            } catch (JsonLdError e) {
                throw fault(e);
            }
        }
        warnOfUnmappedKeys();
    }

    private JsonArray expand(JsonStructure document, long line) throws JsonLdError {
        terms.learn(document);
        while (true) {
            int known = terms.version();
            try (TitaniumLog log = TitaniumLog.open()) {
                JsonArray expanded = ExpansionProcessor.expand(escaped(document), options, false);
                // Otherwise a context that was loaded meanwhile has changed what must be escaped.
                if (terms.version() == known) {
                    noteLeftOut(log, line);
                    return JsonLdEscapes.restore(expanded).asJsonArray();
                }
            }
        }
    }

    private JsonDocument escaped(JsonStructure json) {
        return JsonDocument.of((JsonStructure) JsonLdEscapes.escape(json, terms::isUsedBy));
    }

    private Document context(URI escapedIri, DocumentLoaderOptions request) {
        return escapedContexts.computeIfAbsent(escapedIri, unseen -> {
            Document context = contexts.loadDocument(restored(escapedIri), request);
            JsonStructure json = context.getJsonContent().orElseThrow();
            terms.learn(json);
            JsonDocument escaped = escaped(json);
            escaped.setDocumentUrl(
                    URI.create(JsonLdEscapes.escape(context.getDocumentUrl().toString())));
            return escaped;
        });
    }

    private URI restored(URI escapedIri) {
        String iri = Iris.repair(JsonLdEscapes.restore(escapedIri.toString()));
        try {
            return URI.create(iri);
        } catch (IllegalArgumentException e) {
            throw profile.fault("the name of the context <" + iri + "> is not a valid IRI; percent-encode it");
        }
    }

    private void noteLeftOut(TitaniumLog log, long line) {
        Set<String> keys = log.unmappedKeys();
        for (String key : keys) {
            if (key.startsWith("@")) {
                profile.warn(
                        "no keyword",
                        '"' + key + "\" is no JSON-LD keyword, so it was left out; the nearest is "
                                + KeywordTypos.nearest(key));
            } else if (!terms.ignores(key) && unmappedKeys.size() < KEYS_KEPT) {
                unmappedKeys.putIfAbsent(key, line);
            }
        }
        for (String value : log.likeKeywords()) {
            if (!keys.contains(value)) {
                profile.warn(
                        "keyword", "\"" + value + "\" looks like a keyword, so it was left out; write the whole IRI");
            }
        }
    }

    private void warnOfUnmappedKeys() {
        if (unmappedKeys.isEmpty()) {
            return;
        }
        String shown = unmappedKeys.keySet().stream()
                .limit(KEYS_SHOWN)
                .map(key -> '"' + key + '"')
                .collect(Collectors.joining(", "));
        profile.at(Collections.min(unmappedKeys.values()));
        profile.warn(
                "unmapped",
                "keys that the context does not map were left out; define them, or give it a @vocab: " + shown
                        + (unmappedKeys.size() > KEYS_SHOWN ? " and others" : ""));
    }

    /** The innermost of Titanium's errors is the one that says what is wrong. */
    private SyntaxFault fault(JsonLdError error) {
        Throwable first = Throwables.getCausalChain(error).stream()
                .filter(JsonLdError.class::isInstance)
                .reduce(error, (outer, inner) -> inner);
        return profile.fault("this is not valid JSON-LD: " + JsonLdEscapes.restore(String.valueOf(first.getMessage())));
    }
}
