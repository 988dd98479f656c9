package org.kith.shell.format;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.ImmutableMap;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.jena.shared.PrefixMapping;
import org.kith.shell.output.UsageException;

/**
 * The prefixes that input may use and output does use. What the user declares beats what files declare, and that beats
 * the well-known ones; among files the first to declare a prefix keeps it, so that a name does not change its meaning.
 */
public final class Prefixes {
    private static final Map<String, String> FIXED = ImmutableMap.of(
            "rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
            "rdfs", "http://www.w3.org/2000/01/rdf-schema#",
            "owl", "http://www.w3.org/2002/07/owl#",
            "xsd", "http://www.w3.org/2001/XMLSchema#");

    private static final Map<String, String> WELL_KNOWN = ImmutableMap.<String, String>builder()
            .put("dbc", "http://dbpedia.org/resource/Category:")
            .put("dbo", "http://dbpedia.org/ontology/")
            .put("dbp", "http://dbpedia.org/property/")
            .put("dbr", "http://dbpedia.org/resource/")
            .put("dc", "http://purl.org/dc/elements/1.1/")
            .put("dcat", "http://www.w3.org/ns/dcat#")
            .put("dcterms", "http://purl.org/dc/terms/")
            // After dcterms, which output therefore keeps to.
            .put("dct", "http://purl.org/dc/terms/")
            .put("foaf", "http://xmlns.com/foaf/0.1/")
            .put("geo", "http://www.w3.org/2003/01/geo/wgs84_pos#")
            .put("prov", "http://www.w3.org/ns/prov#")
            .put("schema", "http://schema.org/")
            .put("skos", "http://www.w3.org/2004/02/skos/core#")
            .put("void", "http://rdfs.org/ns/void#")
            .put("wd", "http://www.wikidata.org/entity/")
            .put("wdt", "http://www.wikidata.org/prop/direct/")
            .buildOrThrow();

    private static final Pattern PREFIX = Pattern.compile("([a-zA-Z]([\\w.-]*[\\w-])?)?");

    /** Local names that SPARQL takes as they stand, so that what is shown can be typed. */
    private static final Pattern LOCAL =
            Pattern.compile("(?![.-])([\\w.\\-[\\p{L}&&[^ªµº]]]|%\\p{XDigit}{2})*+(?<!\\.)");

    /** What a local name may have only after a backslash. */
    private static final Pattern ESCAPED = Pattern.compile("[~!$&'()*+,;=/?#@]|\\.$");

    private static final Pattern BARE_IRI = Pattern.compile("(?i)([a-z][a-z\\d+.-]*://|urn:|mailto:|tag:|file:).*");
    private static final Pattern ABSOLUTE = Pattern.compile("(?i)[a-z][a-z\\d+.-]*:.*");

    /** Names that RDF writers make up. They are understood, but would tell a reader nothing. */
    private static final Pattern GENERATED = Pattern.compile("(j\\.|ns?)\\d+");

    private static final Comparator<Map.Entry<String, String>> PREFERRED_FIRST =
            Comparator.<Map.Entry<String, String>>comparingInt(
                            prefix -> -prefix.getValue().length())
                    .thenComparing(prefix -> prefix.getKey().isEmpty());

    private static final int REMEMBERED = 10_000;

    private final Map<String, String> declared = new LinkedHashMap<>();
    private final Map<String, String> learned = new LinkedHashMap<>(FIXED);
    private final Cache<String, Boolean> shown = CacheBuilder.newBuilder()
            .concurrencyLevel(1)
            .maximumSize(REMEMBERED)
            .build();
    private Map<String, String> all = merge();

    public void declare(Map<String, String> prefixes) {
        declared.putAll(prefixes);
        all = merge();
    }

    public void learn(Map<String, String> prefixes) {
        new TreeMap<>(prefixes).forEach((name, namespace) -> {
            if (PREFIX.matcher(name).matches() && ABSOLUTE.matcher(namespace).matches()) {
                learned.putIfAbsent(name, namespace);
            }
        });
        all = merge();
    }

    private Map<String, String> merge() {
        Map<String, String> merged = new LinkedHashMap<>(declared);
        learned.forEach(merged::putIfAbsent);
        WELL_KNOWN.forEach(merged::putIfAbsent);
        return Collections.unmodifiableMap(merged);
    }

    public Map<String, String> asMap() {
        return all;
    }

    public PrefixMapping asMapping() {
        return PrefixMapping.Factory.create().setNsPrefixes(all);
    }

    public Set<String> names() {
        return all.keySet();
    }

    /** The IRI that a word stands for: one in angle brackets, a prefixed name, or a plain URL or URN. */
    public String expand(String word) {
        if (word.startsWith("<") && word.endsWith(">")) {
            String iri = word.substring(1, word.length() - 1);
            if (!ABSOLUTE.matcher(iri).matches()) {
                throw new UsageException(word + " is no absolute IRI; start it with a scheme such as http:");
            }
            return iri;
        }
        if (BARE_IRI.matcher(word).matches()) {
            return word;
        }
        int colon = word.indexOf(':');
        if (colon < 0 || word.startsWith("<")) {
            throw new UsageException(
                    "'" + word + "' is no IRI; write <http://...> or a prefixed name such as foaf:Person");
        }
        String namespace = all.get(word.substring(0, colon));
        if (namespace == null) {
            throw new UsageException("the prefix " + word.substring(0, colon + 1)
                    + " is unknown; declare it with PREFIX, or write the whole IRI in <...>");
        }
        return namespace + word.substring(colon + 1).replace("\\", "");
    }

    /** The IRIs that were shortened last. */
    public Set<String> shown() {
        return shown.asMap().keySet();
    }

    /** How the rest of an IRI is typed after a prefix, if it can be. */
    public static Optional<String> localName(String rest) {
        return LOCAL.matcher(ESCAPED.matcher(rest).replaceAll("_")).matches()
                ? Optional.of(ESCAPED.matcher(rest).replaceAll("\\\\$0"))
                : Optional.empty();
    }

    /** By the longest namespace that fits, or else in angle brackets. */
    public String shorten(String iri) {
        shown.put(iri, true);
        return all.entrySet().stream()
                .filter(prefix -> iri.startsWith(prefix.getValue())
                        && LOCAL.matcher(iri.substring(prefix.getValue().length()))
                                .matches()
                        && (declared.containsKey(prefix.getKey())
                                || !GENERATED.matcher(prefix.getKey()).matches()))
                .min(PREFERRED_FIRST)
                .map(prefix ->
                        prefix.getKey() + ":" + iri.substring(prefix.getValue().length()))
                .orElse("<" + iri + ">");
    }
}
