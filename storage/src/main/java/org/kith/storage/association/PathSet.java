package org.kith.storage.association;

import java.util.List;
import org.apache.jena.graph.Node;

/**
 * The paths between two entities.
 *
 * @param from the start, with a label resolved
 * @param byLength how many have 1, 2 and so on up to k edges
 * @param more whether the limit has left some uncounted
 * @param list shortest first, or by interest. Paths are made as they are read, so that they need no memory. It has all
 *     that were counted, unless they are ranked
 * @param edges if asked for, the connecting subgraph: the edges of all paths within the limit, earlier paths first
 * @param plan if asked for, the subqueries of a strategy that has them, up to a thousand for each super-peer
 */
public record PathSet(
        Node from,
        Node to,
        List<Long> byLength,
        boolean more,
        Iterable<EntityPath> list,
        List<Edge> edges,
        List<Subquery> plan) {
    /** A knowledge base, or all of a domain, is to find the paths of at most so many edges between two borders. */
    public record Subquery(String holder, String from, String to, int limit) {}

    public long count() {
        return byLength.stream().mapToLong(count -> count).sum();
    }
}
