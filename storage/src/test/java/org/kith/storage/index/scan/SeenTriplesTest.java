package org.kith.storage.index.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;

class SeenTriplesTest {
    @Test
    void aTripleIsNewOnceAlsoBeyondThoseThatAreKeptWhole() {
        List<Triple> triples = IntStream.range(0, SeenTriples.KEPT_WHOLE + 1000)
                .mapToObj(i -> Triple.create(RDF.Nodes.nil, RDF.Nodes.value, NodeFactory.createLiteralString("" + i)))
                .toList();
        SeenTriples seen = new SeenTriples();
        assertThat(triples.stream().filter(triple -> seen.add(Node.ANY, triple)).count())
                .isEqualTo(triples.size());
        assertThat(triples.stream().filter(triple -> seen.add(Node.ANY, triple)))
                .isEmpty();
    }
}
