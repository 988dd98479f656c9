package org.kith.shell;

import java.util.List;
import java.util.Random;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.XSD;

/** Terms that a load keeps as they are, made of the pieces that writers tend to get wrong. */
public final class RandomTerms {
    private static final List<String> STARTS =
            List.of("http://e.org/", "http://e.org/", "urn:x:", "file:/", "e:", XSD.NS);
    private static final List<String> IN_IRIS = List.of(
            "a", "b", "1", "-", "_", ".", "/", "/../", "/./", "#", "?", ":", "&", "'", "%", "%2F", "é", "😀", "\u00A0",
            "[", "|", "\"", ">", "\\", "\u0015", "\uFFFD");
    private static final List<String> IN_TEXTS = List.of(
            "a", " ", "\"", "'", "\\", "\n", "\r", "\t", "\f", "<", "&", "]]>", "=", ",", "é", "😀", "\0", "\u001B",
            "\u0085", "\u2028", "\uFEFF", "\uFFFF", "\\u0041");
    private static final List<String> IN_NUMBERS = List.of("-", "+", ".", "0", "1", "e", "E", " ", "true");
    private static final List<String> NUMBERS = List.of("integer", "decimal", "double", "boolean", "int");
    private static final List<String> TAGS = List.of("en", "en-GB", "x-own", "portuguese", "ar--rtl");

    private static final List<Node> KNOWN = List.of(
            typed("-", XSD.NS + "integer"),
            typed("e1", XSD.NS + "double"),
            typed("2020-01-01T00:00:00.123456789012Z", XSD.NS + "dateTime"),
            typed("PT3000000000S", XSD.NS + "duration"),
            typed("<a  b='1'/>&amp;", RDF.uri + "XMLLiteral"),
            typed("<a", RDF.uri + "XMLLiteral"),
            typed("{ \"b\": 1.0, \"a\": 2 }", RDF.uri + "JSON"),
            typed("{", RDF.uri + "JSON"),
            typed("a", RDF.uri + "langString"),
            typed("a", "http://e.org/?a&b"),
            typed("a", "https://www.w3.org/ns/i18n#en_rtl"),
            NodeFactory.createURI("http://e.org/a/../b"),
            NodeFactory.createURI("e:a"),
            NodeFactory.createLiteralString("\f\\f\n"),
            RDF.Nodes.nil);

    private final Random random;

    public RandomTerms(long seed) {
        random = new Random(seed);
    }

    /** The first few are those that have gone wrong before. */
    public Node term(int number) {
        return number < KNOWN.size() ? KNOWN.get(number) : term();
    }

    /** Mostly a plain one, since RDF/XML can write few others. */
    public Node property() {
        return switch (random.nextInt(12)) {
            case 0 -> iri();
            case 1 -> NodeFactory.createURI(RDF.uri + pick(List.of("type", "li", "_1", "first", "about")));
            default -> NodeFactory.createURI("http://e.org/value");
        };
    }

    private Node term() {
        return switch (random.nextInt(13)) {
            case 0, 1, 2 -> iri();
            case 3, 4 -> NodeFactory.createLiteralString(join(IN_TEXTS));
            case 5, 6 -> NodeFactory.createLiteralLang(join(IN_TEXTS), pick(TAGS));
            case 7 -> typed(join(IN_TEXTS), iri().getURI());
            case 8 -> NodeFactory.createTripleTerm(iri(), iri(), term());
            default -> typed(join(IN_NUMBERS), XSD.NS + pick(NUMBERS));
        };
    }

    private Node iri() {
        return NodeFactory.createURI(pick(STARTS) + join(IN_IRIS));
    }

    private static Node typed(String lexical, String datatype) {
        return NodeFactory.createLiteralDT(lexical, NodeFactory.getType(datatype));
    }

    private String join(List<String> pieces) {
        var text = new StringBuilder();
        for (int left = random.nextInt(4); left > 0; left--) {
            text.append(pick(pieces));
        }
        return text.toString();
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
