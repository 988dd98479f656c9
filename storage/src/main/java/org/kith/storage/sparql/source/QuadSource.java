package org.kith.storage.sparql.source;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Internal;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.MemoryBudget;

/**
 * The quads that a query reads. One instance serves one query, on one thread. Calls block, and each costs round trips
 * whatever its size. In a pattern {@link Node#ANY} is the wildcard, and other nodes match by term equality.
 */
@Internal
public interface QuadSource {
    /** A triple, and the position in the call's list of a pattern that it matches. */
    record Match(int pattern, Triple triple) {
        public long footprint() {
            return Footprint.ENTRY + Footprint.of(triple);
        }
    }

    /**
     * For each pattern, roughly an upper bound on its matches in all graphs: the least count among its constants in
     * their positions, or the total. Zero means that there are certainly none.
     */
    long[] estimate(List<Triple> patterns);

    /**
     * What a reader needs of one call.
     *
     * @param wanted after how many matches it is likely to stop
     * @param ordered whether the matches must come in an order that only the patterns and the data decide
     * @param pushed matches that fail this filter are not needed, but may still come
     * @param memory what a source counts against, if it must hold matches
     */
    record Demand(int wanted, boolean ordered, PushedFilter pushed, MemoryBudget memory) {
        public static final Demand ALL =
                new Demand(Integer.MAX_VALUE, false, PushedFilter.NONE, MemoryBudget.UNLIMITED);

        public Demand unfiltered() {
            return new Demand(wanted, ordered, PushedFilter.NONE, memory);
        }
    }

    /**
     * Each match of each pattern once, lazily. The iterator may be left unfinished, and other calls may be made while it
     * is in use.
     *
     * @param graph {@link Quad#defaultGraphIRI}, a name, or {@link Node#ANY} for the merge of all graphs
     */
    Iterator<Match> find(Node graph, List<Triple> patterns, Demand demand);

    /** All matches, in any order. */
    default Iterator<Match> find(Node graph, List<Triple> patterns) {
        return find(graph, patterns, Demand.ALL);
    }

    /** A match, and a graph that has it. */
    record GraphMatch(Node graph, Match match) {}

    /** As {@link #find}, for each named graph on its own. */
    Iterator<GraphMatch> findInNamedGraphs(List<Triple> patterns, Demand demand);

    /** Matches a star for each of some subjects, as far as this source can do that in one step. */
    default Star.Matches stars(Node graph, List<Node> subjects, Star star) {
        return Star.Matches.NONE;
    }

    /**
     * How many triples a graph has, by predicate or else under {@link Node#ANY}, with no zeros. Nothing if this source
     * has no cheaper way to tell than to give them all.
     */
    default Optional<Map<Node, Long>> count(Node graph, boolean byPredicate) {
        return Optional.empty();
    }

    /** The names of the named graphs. */
    List<Node> graphs();
}
