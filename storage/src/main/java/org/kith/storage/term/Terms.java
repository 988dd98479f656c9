package org.kith.storage.term;

import com.google.common.base.Preconditions;
import com.google.common.primitives.Bytes;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.TextDirection;
import org.apache.jena.graph.Triple;
import org.apache.jena.shared.JenaException;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sys.JenaSystem;
import org.kith.overlay.KithException;

/**
 * The exact byte form of an RDF term. Equal terms give equal bytes, and no encoding is a prefix of another. The form
 * is stored, so it never changes. A term is one byte for its kind, then:
 *
 * <pre>
 *  0      the default graph     nothing
 *  1      blank node            text: the label
 *  2      string                text
 *  3..5   string with language  text, text: the tag; 3 has no direction, 4 is ltr, 5 is rtl
 *  6      typed literal         text, term: the datatype
 *  7      triple term           three terms
 *  16..   common typed literal  text; the kind picks from DATATYPES
 *  32..   IRI                   text: what follows the longest of NAMESPACES, which the kind picks
 * </pre>
 *
 * @see Texts
 */
public final class Terms {
    /** How deep triple terms may nest. */
    public static final int MAX_DEPTH = 64;

    /** For the four terms of a quad together. One message may hold a quad's entries in all three roles. */
    public static final int MAX_QUAD_BYTES = 16 << 20;

    public static final String TOO_LARGE = "a triple is larger than the limit of " + (MAX_QUAD_BYTES >> 20) + " MiB";

    static {
        JenaSystem.init();
    }

    private static final int DEFAULT_GRAPH = 0;
    private static final int BLANK = 1;
    private static final int STRING = 2;
    private static final int LANGUAGE = 3;
    private static final int LEFT_TO_RIGHT = 4;
    private static final int RIGHT_TO_LEFT = 5;
    private static final int TYPED = 6;
    private static final int TRIPLE = 7;
    private static final int FIRST_DATATYPE = 16;
    private static final int FIRST_NAMESPACE = 32;

    private static final List<String> DATATYPES = Stream.of(
                    "integer", "decimal", "double", "float", "boolean", "dateTime", "date", "gYear", "int", "long")
            .map(name -> "http://www.w3.org/2001/XMLSchema#" + name)
            .toList();

    // Each stands after its own prefixes, so the last that fits is the longest.
    private static final List<String> NAMESPACES = List.of(
            "",
            "http://",
            "https://",
            "http://www.",
            "https://www.",
            "http://purl.org/",
            "http://www.w3.org/",
            "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
            "http://www.w3.org/2000/01/rdf-schema#",
            "http://www.w3.org/2001/XMLSchema#",
            "http://www.w3.org/2002/07/owl#",
            "http://www.w3.org/2004/02/skos/core#",
            "http://purl.org/dc/elements/1.1/",
            "http://purl.org/dc/terms/",
            "http://xmlns.com/foaf/0.1/",
            "http://schema.org/",
            "http://dbpedia.org/ontology/",
            "http://dbpedia.org/property/",
            "http://dbpedia.org/resource/",
            "http://www.wikidata.org/entity/",
            "http://www.wikidata.org/prop/direct/");

    private Terms() {}

    /** {@link Quad#defaultGraphIRI} takes one byte. Variables and wildcards are no terms. */
    public static byte[] encode(Node term) {
        return encode(term, 0);
    }

    private static byte[] encode(Node term, int depth) {
        if (term.isURI()) {
            return term.equals(Quad.defaultGraphIRI) ? new byte[] {DEFAULT_GRAPH} : iri(term.getURI());
        }
        if (term.isLiteral()) {
            return literal(term);
        }
        if (term.isBlank()) {
            return Texts.encode(BLANK, term.getBlankNodeLabel());
        }
        if (!term.isTripleTerm()) {
            throw new IllegalArgumentException("not an RDF term: " + term);
        }
        if (depth == MAX_DEPTH) {
            throw new KithException("triple terms are nested more than " + MAX_DEPTH + " deep");
        }
        Triple triple = term.getTriple();
        return Bytes.concat(
                new byte[] {TRIPLE},
                encode(triple.getSubject(), depth + 1),
                encode(triple.getPredicate(), depth + 1),
                encode(triple.getObject(), depth + 1));
    }

    private static byte[] iri(String iri) {
        int index = NAMESPACES.size() - 1;
        while (!fits(NAMESPACES.get(index), iri)) {
            index--;
        }
        return Texts.encode(
                FIRST_NAMESPACE + index, iri.substring(NAMESPACES.get(index).length()));
    }

    /** Namespaces begin alike, so the last character tells them apart soonest. */
    private static boolean fits(String namespace, String iri) {
        int last = namespace.length() - 1;
        return last < 0
                || (last < iri.length() && iri.charAt(last) == namespace.charAt(last) && iri.startsWith(namespace));
    }

    private static byte[] literal(Node literal) {
        String text = literal.getLiteralLexicalForm();
        if (!literal.getLiteralLanguage().isEmpty()) {
            TextDirection direction = literal.getLiteralBaseDirection();
            int kind = direction == null ? LANGUAGE : direction == TextDirection.LTR ? LEFT_TO_RIGHT : RIGHT_TO_LEFT;
            return Bytes.concat(Texts.encode(kind, text), Texts.encode(literal.getLiteralLanguage()));
        }
        String datatype = literal.getLiteralDatatypeURI();
        if (datatype.equals(XSDDatatype.XSDstring.getURI())) {
            return Texts.encode(STRING, text);
        }
        int common = DATATYPES.indexOf(datatype);
        return common >= 0
                ? Texts.encode(FIRST_DATATYPE + common, text)
                : Bytes.concat(Texts.encode(TYPED, text), iri(datatype));
    }

    /** Reads one term from a heap buffer, and moves past it. Damaged bytes give a {@link KithException}. */
    public static Node decode(ByteBuffer in) {
        try {
            return decode(in, 0);
        } catch (BufferUnderflowException | JenaException | IllegalArgumentException e) {
            throw damaged(e);
        }
    }

    private static Node decode(ByteBuffer in, int depth) {
        int kind = in.get();
        return switch (kind) {
            case DEFAULT_GRAPH -> Quad.defaultGraphIRI;
            case BLANK -> NodeFactory.createBlankNode(Texts.decode(in));
            case STRING -> NodeFactory.createLiteralString(Texts.decode(in));
            case LANGUAGE -> NodeFactory.createLiteralLang(Texts.decode(in), Texts.decode(in));
            case LEFT_TO_RIGHT ->
                NodeFactory.createLiteralDirLang(Texts.decode(in), Texts.decode(in), TextDirection.LTR);
            case RIGHT_TO_LEFT ->
                NodeFactory.createLiteralDirLang(Texts.decode(in), Texts.decode(in), TextDirection.RTL);
            case TYPED -> typed(Texts.decode(in), iri(in.get(), in));
            case TRIPLE -> {
                Preconditions.checkArgument(depth < MAX_DEPTH, "nested too deep");
                yield NodeFactory.createTripleTerm(decode(in, depth + 1), decode(in, depth + 1), decode(in, depth + 1));
            }
            default ->
                isCommonDatatype(kind)
                        ? typed(Texts.decode(in), DATATYPES.get(kind - FIRST_DATATYPE))
                        : NodeFactory.createURI(iri(kind, in));
        };
    }

    private static Node typed(String text, String datatype) {
        return NodeFactory.createLiteralDT(text, NodeFactory.getType(datatype));
    }

    private static String iri(int kind, ByteBuffer in) {
        Preconditions.checkArgument(isIri(kind), "unknown kind %s", kind);
        return NAMESPACES.get(kind - FIRST_NAMESPACE).concat(Texts.decode(in));
    }

    private static boolean isCommonDatatype(int kind) {
        return kind >= FIRST_DATATYPE && kind < FIRST_DATATYPE + DATATYPES.size();
    }

    public static ByteString toByteString(Node term) {
        return UnsafeByteOperations.unsafeWrap(encode(term));
    }

    public static Node decode(ByteString term) {
        return decode(ByteBuffer.wrap(term.toByteArray()));
    }

    public static boolean fits(Quad quad) {
        return Stream.of(quad.getGraph(), quad.getSubject(), quad.getPredicate(), quad.getObject())
                        .mapToLong(term -> encode(term).length)
                        .sum()
                <= MAX_QUAD_BYTES;
    }

    /** Of the encoded term that starts at an offset. */
    public static boolean isDefaultGraph(byte[] bytes, int offset) {
        return bytes[offset] == DEFAULT_GRAPH;
    }

    /** Whether it may be a subject, or the name of a graph. */
    public static boolean isResource(Node term) {
        return term.isURI() || term.isBlank();
    }

    /** Moves past one term without building it. */
    public static void skip(ByteBuffer in) {
        try {
            for (long terms = 1; terms > 0; terms--) {
                terms += skipOwnBytes(in);
            }
        } catch (BufferUnderflowException | IllegalArgumentException e) {
            throw damaged(e);
        }
    }

    /** Returns how many inner terms follow. */
    private static int skipOwnBytes(ByteBuffer in) {
        int kind = in.get();
        if (kind == DEFAULT_GRAPH || kind == TRIPLE) {
            return kind == TRIPLE ? 3 : 0;
        }
        boolean known = (kind >= BLANK && kind <= TYPED) || isCommonDatatype(kind) || isIri(kind);
        Preconditions.checkArgument(known, "unknown kind %s", kind);
        Texts.skip(in);
        if (kind >= LANGUAGE && kind <= RIGHT_TO_LEFT) {
            Texts.skip(in);
        }
        return kind == TYPED ? 1 : 0;
    }

    private static boolean isIri(int kind) {
        return kind >= FIRST_NAMESPACE && kind < FIRST_NAMESPACE + NAMESPACES.size();
    }

    private static KithException damaged(RuntimeException cause) {
        return new KithException(
                "a stored or received RDF term is damaged: "
                        + Objects.requireNonNullElse(cause.getMessage(), "it ends too early"),
                cause);
    }
}
