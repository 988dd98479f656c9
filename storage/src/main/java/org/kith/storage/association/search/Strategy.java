package org.kith.storage.association.search;

import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.PathRules;

/** A way to gather the edges that may lie on the paths between two entities. */
public interface Strategy {
    /**
     * What a search is after.
     *
     * @param rules a strategy may ignore all but the ends, k and sameAs, and bring more than is needed
     * @param mostDegree the most edges that an inner entity may have
     * @param enough whether the paths up to a length, of which none is missing any more, are all that is wanted
     * @param radius of a zone
     * @param plan told the subqueries of a strategy that has any, if they are wanted
     */
    record Goal(
            PathRules rules,
            int mostDegree,
            IntPredicate enough,
            int radius,
            @Nullable Consumer<Subquery> plan) {}

    /** One knowledge base is to find the paths of at most so many edges between two sets of its entities. */
    record Subquery(String base, String from, String to, int limit) {}

    /**
     * Adds to the edge buffer every edge of every path that is wanted, or else says why not in a gap of the search's job.
     *
     * @return the length up to which no path is missing: k, unless less was enough
     */
    int gather(SearchContext search, EntityReader reader, Goal goal, EdgeBuffer into);
}
