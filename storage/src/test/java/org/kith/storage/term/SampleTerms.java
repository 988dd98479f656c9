package org.kith.storage.term;

import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.sse.SSE;

/** Terms that stores and codecs tend to change or confuse. */
public final class SampleTerms {
    private SampleTerms() {}

    /** No two are the same term. */
    public static List<Node> awkward() {
        List<Node> terms = new ArrayList<>();
        SSE.parseItem("""
                (<urn:x:a> <http://a> <https://www.a> <http://www.w3.org/2002/07/owl#> rdf:type <urn:x-arq:DefaultGraphNode>
                 "" "a" "?" "urn:x:a" "a"@en "a"@en-GB "a"@en--ltr "a"@en--rtl "a"^^rdf:langString "a"^^<urn:x:a>
                 "AQFh"^^<urn:kith:term> "東京 😀" 1 01 +1 1.0 1.50 1e0 "1"^^xsd:int "1"^^xsd:boolean true
                 72057594037927936000 "x"^^xsd:integer "2020-01-01T00:00:00.100Z"^^xsd:dateTime
                 "2020-01-01T00:00:00.123456789012Z"^^xsd:dateTime "PT3000000000S"^^xsd:duration)
                """).getList().forEach(item -> terms.add(item.getNode()));
        Node iri = terms.get(0);
        terms.add(NodeFactory.createBlankNode("a"));
        for (char odd : new char[] {0, 0xD800, 0xDC00, 0xFFFD}) {
            terms.add(NodeFactory.createLiteralString(String.valueOf(odd)));
        }
        for (int length : new int[] {127, 128, 16_383, 16_384}) {
            terms.add(NodeFactory.createLiteralString("x".repeat(length)));
        }
        for (Node inner : List.copyOf(terms)) {
            terms.add(NodeFactory.createTripleTerm(iri, iri, inner));
        }
        terms.add(NodeFactory.createTripleTerm(iri, iri, terms.get(terms.size() - 1)));
        return terms;
    }
}
