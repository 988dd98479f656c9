package org.kith.storage.index.write;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.util.HashMap;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.ring.Id;
import org.kith.storage.index.Placement;
import org.kith.storage.index.Role;
import org.kith.storage.index.layout.Keys;
import org.kith.storage.term.Terms;

/** Turns quads into the parts of entries, with each term encoded and hashed once. */
final class EntryEncoder {
    /** A term's bytes, and the key of its references. */
    record Term(ByteString bytes, Id home) {}

    private final Placement placement;
    private final Map<Node, Term> terms = new HashMap<>();

    EntryEncoder(Placement placement) {
        this.placement = placement;
    }

    /** Subject, predicate, object and graph. */
    Term[] terms(Quad quad) {
        return new Term[] {
            term(quad.getSubject()), term(quad.getPredicate()), term(quad.getObject()), term(quad.getGraph())
        };
    }

    /** What follows the first term in the role's entry. */
    static ByteString rest(Term[] four, Role role) {
        ByteString second = four[role.term(1)].bytes;
        ByteString third = four[role.term(2)].bytes;
        byte[] rest = new byte[second.size() + third.size() + four[3].bytes.size()];
        second.copyTo(rest, 0);
        third.copyTo(rest, second.size());
        four[3].bytes.copyTo(rest, second.size() + third.size());
        return UnsafeByteOperations.unsafeWrap(rest);
    }

    /** What is added to the position of the role's term to give its entries' key. */
    long pair(Term[] four, Role role) {
        return placement.pairs() && role != Role.PREDICATE ? Keys.pair(four[1].home.position()) : Keys.NO_PAIR;
    }

    private Term term(Node node) {
        return terms.computeIfAbsent(node, key -> {
            byte[] encoded = Terms.encode(node);
            long position = Keys.position(encoded);
            return new Term(
                    UnsafeByteOperations.unsafeWrap(encoded),
                    new Id(placement.home(node, position).hash(), position));
        });
    }
}
