package org.kith.storage.association.graph;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;

/**
 * Asks for the triples of some properties, to learn which classes those link. Types, hierarchies, domains and ranges
 * are never among them. In place of a literal comes one whose text is the IRI of its datatype.
 *
 * @param properties their fingerprints
 * @param others whether all other properties are meant, and not these
 */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
public record PropertySelection(long[] properties, boolean others) {
    /** The answer of one knowledge base. */
    public PackedTriples from(Iterator<Quad> quads) {
        var terms = new TermTable();
        var packer = new PackedTriples.Packer(terms);
        Consumer<Triple> selecting = into(triple -> packer.accept(
                terms.number(triple.getSubject()),
                terms.number(triple.getPredicate()),
                terms.number(triple.getObject())));
        quads.forEachRemaining(quad -> selecting.accept(quad.asTriple()));
        return packer.pack();
    }

    /** Takes any triple, and passes on those that are selected. */
    public Consumer<Triple> into(Consumer<Triple> sink) {
        LongSet named = new LongOpenHashSet(properties);
        return triple -> {
            Node object = triple.getObject();
            if ((object.isLiteral()
                            || TripleKind.of(triple.getPredicate(), object).isEdge())
                    && named.contains(TermTable.fingerprint(triple.getPredicate())) != others) {
                sink.accept(Triple.create(
                        triple.getSubject(),
                        triple.getPredicate(),
                        object.isLiteral() ? NodeFactory.createLiteralString(object.getLiteralDatatypeURI()) : object));
            }
        };
    }
}
