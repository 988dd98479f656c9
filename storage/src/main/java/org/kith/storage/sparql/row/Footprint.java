package org.kith.storage.sparql.row;

import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;

/**
 * Estimates of the heap that terms and rows take, each with its place in a collection. They are on the safe side: a
 * character counts as two bytes, and a term that many rows share counts in each.
 */
public final class Footprint {
    /** A slot in a hash table with its key object, or any other small object. */
    public static final long ENTRY = 64;

    /** A reference to something that is counted elsewhere. */
    public static final long REFERENCE = 8;

    private static final long TERM = 96;

    /** The least that a triple takes. */
    public static final long TRIPLE = ENTRY + 3 * TERM;

    private Footprint() {}

    public static long of(String text) {
        return (long) Character.BYTES * text.length();
    }

    public static long of(Node term) {
        if (term.isURI()) {
            return TERM + of(term.getURI());
        }
        if (term.isLiteral()) {
            return TERM + of(term.getLiteralLexicalForm());
        }
        if (term.isBlank()) {
            return TERM + of(term.getBlankNodeLabel());
        }
        return term.isTripleTerm() ? of(term.getTriple()) : REFERENCE;
    }

    public static long of(List<Node> terms) {
        long bytes = ENTRY;
        for (Node term : terms) {
            bytes += of(term);
        }
        return bytes;
    }

    public static long of(Binding row) {
        long[] bytes = {ENTRY};
        row.forEach((variable, value) -> bytes[0] += REFERENCE + of(value));
        return bytes[0];
    }

    public static long of(Triple triple) {
        return ENTRY + of(triple.getSubject()) + of(triple.getPredicate()) + of(triple.getObject());
    }

    public static long of(Quad quad) {
        return of(quad.getGraph()) + of(quad.asTriple());
    }
}
