package org.kith.storage.sparql;

import java.util.Iterator;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Internal;

/**
 * The quads that a query reads. One instance serves one query, on one thread. Calls block, and each costs round trips
 * whatever its size. In a pattern {@link Node#ANY} is the wildcard, and other nodes match by term equality.
 */
@Internal
public interface QuadSource {
    /** A triple, and the position in the call's list of a pattern that it matches. */
    record Match(int pattern, Triple triple) {}

    /**
     * For each pattern, roughly an upper bound on its matches in all graphs: the least count among its constants in
     * their positions, or the total. Zero means that there are certainly none.
     */
    long[] estimate(List<Triple> patterns);

    /**
     * Each match of each pattern once, lazily and in any order. The iterator may be left unfinished, and other calls
     * may be made while it is in use.
     *
     * @param graph {@link Quad#defaultGraphIRI}, a name, or {@link Node#ANY} for the merge of all graphs
     */
    Iterator<Match> find(Node graph, List<Triple> patterns);

    /** The same, for a reader that is likely to stop after so many matches. */
    default Iterator<Match> find(Node graph, List<Triple> patterns, int wanted) {
        return find(graph, patterns);
    }

    /** The same, for a reader that has no use for the matches that a sieve stops. They may come all the same. */
    default Iterator<Match> find(Node graph, List<Triple> patterns, int wanted, Sieve sieve) {
        return find(graph, patterns, wanted);
    }

    /** The names of the named graphs. */
    List<Node> graphs();
}
