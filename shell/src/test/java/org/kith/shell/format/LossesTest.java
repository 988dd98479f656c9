package org.kith.shell.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.sse.SSE;
import org.junit.jupiter.api.Test;
import org.kith.shell.picture.Connection;
import org.kith.shell.picture.GraphFormat;
import org.kith.storage.association.Edge;

/** Terms that no load lets in any more, but that a knowledge base of an earlier release may hold. */
class LossesTest {
    private static final Node IRI = NodeFactory.createURI("urn:x:a");

    private final Losses losses = new Losses(Lang.NQUADS);

    private Node written(Node object) {
        return losses.writable(Triple.create(IRI, IRI, object)).getObject();
    }

    @Test
    void halfASurrogatePairIsReplacedSoThatTheRestCanBeBackedUp() {
        assertThat(written(NodeFactory.createLiteralString("😀\uD83D")))
                .isEqualTo(NodeFactory.createLiteralString("😀\uFFFD"));
        assertThat(written(NodeFactory.createTripleTerm(IRI, IRI, NodeFactory.createURI("urn:\uDE00"))))
                .isEqualTo(NodeFactory.createTripleTerm(IRI, IRI, NodeFactory.createURI("urn:\uFFFD")));
        assertThat(losses.warnings()).singleElement().asString().contains("😀\\uD83D", "U+FFFD", "1 more");
    }

    @Test
    void anIriThatLoadWouldRepairIsWrittenAsItIsWithAWarning() {
        Node spaced = NodeFactory.createURI("urn:a b");
        assertThat(written(spaced)).isEqualTo(spaced);
        assertThat(losses.warnings()).singleElement().asString().contains("white space");
    }

    @Test
    void theTurtleOfAConnectionReadsBackOrIsWarnedOf() throws IOException {
        Triple odd = Triple.create(IRI, IRI, SSE.parseNode("'-'^^xsd:integer"));
        List<Edge> edges = List.of(new Edge(odd, List.of("n0")));
        var text = new StringWriter();
        GraphFormat.TURTLE.write(
                new Connection(IRI, IRI, edges, Node::toString, Map.of()), Map.of("x", "urn:x:"), text);
        assertThat(RDFParser.fromString(text.toString(), Lang.TURTLE).toGraph().stream())
                .containsExactly(odd);
        assertThat(GraphFormat.TURTLE.warnings(edges)).isEmpty();

        Edge relative = new Edge(Triple.create(IRI, IRI, NodeFactory.createURI("b")), List.of("n0"));
        assertThat(GraphFormat.TURTLE.warnings(List.of(relative)))
                .singleElement()
                .asString()
                .contains("relative IRI");
    }
}
