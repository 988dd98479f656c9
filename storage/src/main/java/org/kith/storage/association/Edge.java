package org.kith.storage.association;

import java.util.List;
import org.apache.jena.graph.Triple;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.TermTable;

/**
 * One distinct triple.
 *
 * @param bases the nodes whose knowledge bases say it; "index" where only its published copy could be read
 */
public record Edge(Triple triple, List<String> bases) {
    static Edge of(EdgeBuffer.Said said, TermTable terms) {
        return new Edge(
                Triple.create(terms.term(said.subject()), terms.term(said.predicate()), terms.term(said.object())),
                said.sources());
    }
}
