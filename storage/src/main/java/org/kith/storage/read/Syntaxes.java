package org.kith.storage.read;

import static org.apache.jena.riot.Lang.JSONLD;
import static org.apache.jena.riot.Lang.NQUADS;
import static org.apache.jena.riot.Lang.NTRIPLES;
import static org.apache.jena.riot.Lang.RDFJSON;
import static org.apache.jena.riot.Lang.RDFPROTO;
import static org.apache.jena.riot.Lang.RDFTHRIFT;
import static org.apache.jena.riot.Lang.RDFXML;
import static org.apache.jena.riot.Lang.TRIG;
import static org.apache.jena.riot.Lang.TRIX;
import static org.apache.jena.riot.Lang.TURTLE;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.jena.riot.Lang;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;

/** Tells a file's syntax. The content decides wherever it can, and the name only among look-alikes. */
final class Syntaxes {
    static final String NOT_RDF = "does not look like RDF; to load it, name it or give it an RDF extension";

    private static final Map<String, Lang> EXTENSIONS = ImmutableMap.<String, Lang>builder()
            .putAll(Map.of("nt", NTRIPLES, "ntriples", NTRIPLES, "nq", NQUADS, "nquads", NQUADS))
            .putAll(Map.of("ttl", TURTLE, "turtle", TURTLE, "n3", TURTLE, "trig", TRIG))
            .putAll(Map.of("rdf", RDFXML, "rdfs", RDFXML, "owl", RDFXML, "trix", TRIX, "jsonld", JSONLD, "rj", RDFJSON))
            .putAll(Map.of("rt", RDFTHRIFT, "trdf", RDFTHRIFT, "rpb", RDFPROTO, "pbrdf", RDFPROTO))
            .buildOrThrow();
    private static final Pattern EXTENSION = Pattern.compile("\\.(\\w+?)(?:\\.(?:gz|gzip|bz2|xz|zst|zstd))*$");
    private static final Set<String> ARCHIVES = Set.of("zip", "tar", "tgz", "tbz", "tbz2", "txz", "tzst");

    // Neither "<?" nor a tag with a namespace attribute can start an IRI that anyone would write.
    private static final Pattern XML =
            Pattern.compile("\\s*<(?:\\?xml|!--|!(?i:doctype)|(?i:html|trix)>|[\\w:.-]+\\s[^>]*?xmlns)");
    private static final Pattern XML_ROOT = Pattern.compile("<!--.*?-->|<(?:[\\w.-]+:)?(\\w+)", Pattern.DOTALL);
    private static final Pattern JSON = Pattern.compile("\\s*+(?:\\[\\s*+)?(?:\\{\\s*+\"|(?:\\{\\s*+}|])\\s*+$)");
    private static final Pattern JSON_LD = Pattern.compile("\"@(?:context|id|graph|type)\"");
    private static final Pattern RDF_JSON =
            Pattern.compile("\\s*(?:\\{\\s*\"(?:[^\"\\\\]++|\\\\.)*+\"\\s*:\\s*){2}\\[");
    private static final Pattern TURTLE_START =
            Pattern.compile("(?:\\s|#.*)*+(?:(?i:@?prefix\\s+\\S*:|@?base)|<\\w+:[^>\\s]*>|_:\\S+)\\s*<\\w+:");

    // The first bytes, in hex, of a row that holds a prefix, a triple or a quad.
    private static final Pattern THRIFT = Pattern.compile("1c18|2c1c|3c1c");
    private static final Pattern PROTOBUF = Pattern.compile("(?:(?:[89a-f].)*[0-7].(?:0a|12|1a)){2}");

    private Syntaxes() {}

    /** The syntaxes to try, likeliest first. */
    static List<Lang> candidates(Source source) {
        Lang named = named(source.name());
        String magic = source.magic();
        if (THRIFT.matcher(magic).lookingAt()) {
            return List.of(RDFTHRIFT);
        }
        boolean protobuf = PROTOBUF.matcher(magic).lookingAt();
        if (protobuf && RDFPROTO.equals(named)) {
            return List.of(RDFPROTO);
        }
        OtherFormats.describe(source).ifPresent(refusal -> {
            throw new KithException(source.name() + ": " + refusal);
        });
        List<Lang> text = textCandidates(source.head(), named);
        return protobuf
                ? ImmutableList.<Lang>builder().addAll(text).add(RDFPROTO).build()
                : text;
    }

    private static List<Lang> textCandidates(String head, @Nullable Lang named) {
        if (isXml(head)) {
            return List.of(xmlRoot(head).equalsIgnoreCase("trix") ? TRIX : RDFXML);
        }
        if (JSON.matcher(head).lookingAt()) {
            boolean rdfJson = RDFJSON.equals(named) || RDF_JSON.matcher(head).lookingAt();
            return List.of(rdfJson && !JSON_LD.matcher(head).find() ? RDFJSON : JSONLD);
        }
        List<Lang> family = List.of(NTRIPLES, NQUADS, TURTLE, TRIG);
        if (TURTLE.equals(named) || TRIG.equals(named)) {
            return Stream.of(named, TRIG, NQUADS).distinct().toList();
        }
        if (NQUADS.equals(named)) {
            return family.subList(1, family.size());
        }
        // If nothing fits, the complaint should be in the words of the syntax that the name promises.
        Stream<Lang> promised = Stream.of(RDFXML, TRIX, JSONLD, RDFJSON).filter(syntax -> syntax.equals(named));
        return Stream.concat(promised, family.stream()).toList();
    }

    static boolean isXml(String head) {
        return XML.matcher(head).lookingAt();
    }

    /** The local name of the root element, or nothing if the text is not XML. */
    static String xmlRoot(String head) {
        return !isXml(head)
                ? ""
                : XML_ROOT.matcher(head)
                        .results()
                        .filter(tag -> tag.group(1) != null)
                        .map(tag -> tag.group(1))
                        .findFirst()
                        .orElse("");
    }

    /** The syntax that the extension stands for. */
    static @Nullable Lang named(Path file) {
        return EXTENSIONS.get(extension(file));
    }

    /** Whether the name promises RDF or an archive. Office documents and jars are zip files too, but promise neither. */
    static boolean namedAsData(Path file) {
        return named(file) != null || ARCHIVES.contains(extension(file));
    }

    /** The last extension before those of compression. */
    private static String extension(Path file) {
        Matcher extension = EXTENSION.matcher(file.toString().toLowerCase(Locale.ROOT));
        return extension.find() ? extension.group(1) : "";
    }

    /** Why a file that was merely found, in a folder or an archive, is not to be read. Empty if it is. */
    static Optional<String> whyNotData(Source source) {
        if (namedAsData(source.name())) {
            return Optional.empty();
        }
        try {
            return OtherFormats.describe(source)
                    .or(() -> startsLikeRdf(source.head()) ? Optional.empty() : Optional.of(NOT_RDF));
        } catch (KithException notText) {
            return Optional.of(NOT_RDF);
        }
    }

    private static boolean startsLikeRdf(String head) {
        if (isXml(head)) {
            return xmlRoot(head).equalsIgnoreCase("trix") || head.contains(RDF.uri);
        }
        return JSON.matcher(head).lookingAt()
                ? JSON_LD.matcher(head).find() || RDF_JSON.matcher(head).lookingAt()
                : TURTLE_START.matcher(head).lookingAt();
    }
}
