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
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.jena.riot.Lang;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;

/** Tells a file's syntax. The content decides wherever it can, and the name only among look-alikes. */
final class Syntaxes {
    private static final int HEAD = 1 << 16;

    private static final Map<String, Lang> EXTENSIONS = ImmutableMap.<String, Lang>builder()
            .putAll(Map.of("nt", NTRIPLES, "ntriples", NTRIPLES, "nq", NQUADS, "nquads", NQUADS))
            .putAll(Map.of("ttl", TURTLE, "turtle", TURTLE, "n3", TURTLE, "trig", TRIG))
            .putAll(Map.of("rdf", RDFXML, "rdfs", RDFXML, "owl", RDFXML, "trix", TRIX, "jsonld", JSONLD, "rj", RDFJSON))
            .putAll(Map.of("rt", RDFTHRIFT, "trdf", RDFTHRIFT, "rpb", RDFPROTO, "pbrdf", RDFPROTO))
            .buildOrThrow();
    private static final Pattern EXTENSION = Pattern.compile("\\.(\\w+?)(?:\\.(?:gz|gzip|bz2))*$");

    // Neither "<?" nor a tag with a namespace attribute can start an IRI that anyone would write.
    private static final Pattern XML =
            Pattern.compile("\\s*<(?:\\?xml|!--|!(?i:doctype)|(?i:html|trix)>|[\\w:.-]+\\s[^>]*?xmlns)");
    private static final Pattern XML_ROOT = Pattern.compile("<!--.*?-->|<(?:[\\w.-]+:)?(\\w+)([^>]*)", Pattern.DOTALL);
    private static final Pattern JSON = Pattern.compile("\\s*+(?:\\[\\s*+)?(?:\\{\\s*+\"|(?:\\{\\s*+}|])\\s*+$)");
    private static final Pattern JSON_LD = Pattern.compile("\"@(?:context|id|graph|type)\"");
    private static final Pattern RDF_JSON =
            Pattern.compile("\\s*\\{\\s*\"[^\"]*\"\\s*:\\s*\\{\\s*\"[^\"]*\"\\s*:\\s*\\[");
    private static final Pattern TURTLE_START =
            Pattern.compile("(?:\\s|#.*)*+(?:(?i:@?prefix\\s+\\S*:|@?base)|<\\w+:[^>\\s]*>|_:\\S+)\\s*<\\w+:");

    // The first bytes, in hex, of a row that holds a prefix, a triple or a quad.
    private static final Pattern THRIFT = Pattern.compile("1c18|2c1c|3c1c");
    private static final Pattern PROTOBUF = Pattern.compile("(?:(?:[89a-f].)*[0-7].(?:0a|12|1a)){2}");

    private Syntaxes() {}

    /** The syntaxes to try, likeliest first. */
    static List<Lang> candidates(Source source) {
        Lang named = named(source.name());
        String magic = magic(source);
        if (THRIFT.matcher(magic).lookingAt()) {
            return List.of(RDFTHRIFT);
        }
        boolean protobuf = PROTOBUF.matcher(magic).lookingAt();
        if (protobuf && RDFPROTO.equals(named)) {
            return List.of(RDFPROTO);
        }
        List<Lang> text = textCandidates(head(source), named, source.name());
        return protobuf
                ? ImmutableList.<Lang>builder().addAll(text).add(RDFPROTO).build()
                : text;
    }

    private static List<Lang> textCandidates(String head, @Nullable Lang named, Path file) {
        if (XML.matcher(head).lookingAt()) {
            return List.of(xml(head, file));
        }
        if (JSON.matcher(head).lookingAt()) {
            boolean rdfJson = RDFJSON.equals(named) || RDF_JSON.matcher(head).lookingAt();
            return List.of(rdfJson && !JSON_LD.matcher(head).find() ? RDFJSON : JSONLD);
        }
        if (head.startsWith("version https://git-lfs")) {
            throw new KithException(file + ": is a Git LFS pointer, not the data; run git lfs pull");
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

    private static Lang xml(String head, Path file) {
        MatchResult root = XML_ROOT.matcher(head)
                .results()
                .filter(tag -> tag.group(1) != null)
                .findFirst()
                .orElse(null);
        String name = root == null ? "" : root.group(1);
        if (name.equalsIgnoreCase("html")) {
            throw new KithException(file + ": is a web page, not RDF; download the raw file");
        }
        if (root != null && name.equals("Ontology") && root.group(2).contains("ontologyIRI")) {
            throw new KithException(file + ": is OWL/XML, which is not RDF; save it as RDF/XML or Turtle");
        }
        return name.equalsIgnoreCase("trix") ? TRIX : RDFXML;
    }

    /** The syntax that the extension stands for. */
    static @Nullable Lang named(Path file) {
        Matcher extension = EXTENSION.matcher(file.toString().toLowerCase(Locale.ROOT));
        return extension.find() ? EXTENSIONS.get(extension.group(1)) : null;
    }

    /** Whether a file that was merely found in a folder is meant as RDF. */
    static boolean isRdf(Path file) {
        if (named(file) != null) {
            return true;
        }
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (Source source = Source.of(file)) {
            String head = head(source);
            if (XML.matcher(head).lookingAt()) {
                return xml(head, file).equals(TRIX) || head.contains(RDF.uri);
            }
            return JSON.matcher(head).lookingAt()
                    ? JSON_LD.matcher(head).find() || RDF_JSON.matcher(head).lookingAt()
                    : TURTLE_START.matcher(head).lookingAt();
        } catch (KithException notText) {
            return false;
        }
    }

    private static String magic(Source source) {
        try (InputStream in = source.bytes()) {
            return HexFormat.of().formatHex(in.readNBytes(12));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The first pages of the text. */
    static String head(Source source) {
        CharBuffer head = CharBuffer.allocate(HEAD);
        try (Reader text = source.text(warning -> {})) {
            int count = 0;
            while (count >= 0 && head.hasRemaining()) {
                count = text.read(head);
            }
            return head.flip().toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
