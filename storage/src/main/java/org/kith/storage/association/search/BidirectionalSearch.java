package org.kith.storage.association.search;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.jena.vocabulary.OWL;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.FingerprintFilter;
import org.kith.storage.association.graph.PathRules;
import org.kith.storage.association.graph.TripleKind;

/**
 * Searches from both ends, a level at a time, and always on the side whose frontier has fewer edges. Once the depths
 * of the sides add up to n, every path of n edges is known; so k levels do, each a lookup and one request to each
 * knowledge base concerned. The last level brings only the edges that reach the other side. While the frontiers
 * are small, rounds cost more than edges do, and both sides take a level in the same round.
 */
public final class BidirectionalSearch {
    /** What an entity is taken to cost before it has been looked up. It steers the search, never the answer. */
    private static final int USUAL_DEGREE = 16;

    /** A frontier with so few edges is read even if the other is far cheaper. */
    private static final int FEW_EDGES = 512;

    /** Frontiers with more edges are read in turn, so that the second can be filtered by the first. */
    private static final int MANY_EDGES = 8192;

    private static final class Side {
        final String name;
        final boolean forward;
        final BitSet seen = new BitSet();
        BitSet frontier = new BitSet();

        Side(String name, int origin, boolean forward) {
            this.name = name;
            this.forward = forward;
            seen.set(origin);
            frontier.set(origin);
        }
    }

    private final SearchContext search;
    private final EntityReader reader;
    private final Strategy.Goal goal;
    private final PathRules rules;
    private final EdgeBuffer edges;
    private final int sameAs;

    /** The entities whose edges are all in the edge buffer, and those whose aliases all are. */
    private final BitSet expanded = new BitSet();

    private final BitSet aliased = new BitSet();

    private BidirectionalSearch(SearchContext search, EntityReader reader, Strategy.Goal goal, EdgeBuffer edges) {
        this.search = search;
        this.reader = reader;
        this.goal = goal;
        this.edges = edges;
        rules = goal.rules();
        sameAs = search.terms().number(OWL.sameAs.asNode());
    }

    /** As {@link Strategy#gather}. */
    public static int gather(SearchContext search, EntityReader reader, Strategy.Goal goal, EdgeBuffer into) {
        return new BidirectionalSearch(search, reader, goal, into).run();
    }

    private int run() {
        Side start = new Side("start", rules.from(), true);
        Side end = new Side("end", rules.to(), false);
        addAliases(start);
        addAliases(end);
        int depth = 0;
        while (depth < rules.k() && !start.frontier.isEmpty() && !end.frontier.isEmpty()) {
            List<Side> sides = depth + 2 <= rules.k() && areSmallAndAlike(start, end)
                    ? List.of(start, end)
                    : List.of(cheaper(start, end));
            depth += sides.size();
            if (depth == rules.k()) {
                read(
                        sides,
                        sides.size() == 2
                                ? FingerprintFilter.OPEN
                                : filter(sides.get(0), sides.get(0) == start ? end : start));
                if (sides.size() == 2 && rules.sameAs()) {
                    // The sides may have reached one entity by two names, and neither has read the links between those.
                    advance(start);
                }
            } else {
                read(sides, FingerprintFilter.OPEN);
                sides.forEach(this::advance);
                if (start.seen.intersects(end.seen) && goal.enough().test(depth)) {
                    return depth;
                }
            }
        }
        return rules.k();
    }

    private boolean areSmallAndAlike(Side a, Side b) {
        int[] both = unread(List.of(a, b));
        if (both.length > MANY_EDGES / USUAL_DEGREE) {
            return false;
        }
        reader.locate(both);
        long more = Math.max(cost(a), cost(b));
        return more <= FEW_EDGES || more <= Math.min(MANY_EDGES, USUAL_DEGREE * Math.min(cost(a), cost(b)));
    }

    /** A large frontier is looked up only if the small one turns out to be expensive. */
    private Side cheaper(Side a, Side b) {
        Side small = unread(a).length <= unread(b).length ? a : b;
        Side large = small == a ? b : a;
        long cost = cost(small);
        return cost <= (long) USUAL_DEGREE * unread(large).length || cost <= cost(large) ? small : large;
    }

    private long cost(Side side) {
        int[] unread = unread(side);
        reader.locate(unread);
        return Arrays.stream(unread)
                .mapToLong(entity -> reader.whereabouts(entity).asEntity())
                .sum();
    }

    private int[] unread(Side side) {
        return side.frontier.stream().filter(entity -> !expanded.get(entity)).toArray();
    }

    private int[] unread(List<Side> sides) {
        return sides.stream()
                .flatMapToInt(side -> Arrays.stream(unread(side)))
                .distinct()
                .toArray();
    }

    /** Each knowledge base gets the whole filter, which pays only if it is smaller than the edges that it saves. */
    private FingerprintFilter filter(Side side, Side other) {
        return other.seen.cardinality() < 4 * cost(side)
                ? FingerprintFilter.of(other.seen.stream()
                        .mapToLong(search.terms()::fingerprint)
                        .toArray())
                : FingerprintFilter.OPEN;
    }

    private void read(List<Side> sides, FingerprintFilter others) {
        int[] unread = unread(sides);
        int before = edges.size();
        int asked = reader.read(unread, TripleKind.EDGE, others, edges);
        search.step("from " + (sides.size() == 2 ? "both ends" : "the " + sides.get(0).name) + ": "
                + (edges.size() - before) + " edges at a frontier of " + unread.length + ", asked of " + asked
                + " knowledge bases");
    }

    /** After its frontier has been read. */
    private void advance(Side side) {
        expanded.or(side.frontier);
        if (goal.mostDegree() < Integer.MAX_VALUE) {
            rules.barredEntities().or(edges.busierThan(goal.mostDegree(), side.frontier));
        }
        side.frontier = reach(side, side.frontier, false);
        addAliases(side);
    }

    /** Finds the unseen entities that are one edge or one alias away from some others, and marks them as seen. */
    private BitSet reach(Side side, BitSet from, boolean byAlias) {
        BitSet next = new BitSet();
        boolean either = byAlias || !rules.directed();
        edges.forEach(0, (subject, predicate, object) -> {
            boolean out = (either || side.forward) && from.get(subject);
            boolean in = (either || !side.forward) && from.get(object);
            if ((out || in)
                    && (rules.sameAs() && predicate == sameAs) == byAlias
                    && rules.allows(subject, predicate, object)) {
                next.set(out ? object : subject);
            }
        });
        next.andNot(side.seen);
        side.seen.or(next);
        return next;
    }

    private void addAliases(Side side) {
        BitSet fresh = (BitSet) side.frontier.clone();
        while (rules.sameAs() && !fresh.isEmpty()) {
            reader.read(
                    fresh.stream()
                            .filter(entity -> !aliased.get(entity) && !expanded.get(entity))
                            .toArray(),
                    TripleKind.SAME_AS,
                    edges);
            aliased.or(fresh);
            fresh = reach(side, fresh, true);
            side.frontier.or(fresh);
        }
    }
}
