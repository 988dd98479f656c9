package org.kith.storage.association;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.storage.association.graph.Distances;

/** What to search for, and how. Wherever it takes a term, a literal stands for the one term with that label. */
public final class PathQuery {
    public static final int DEFAULT_K = 4;
    public static final int MOST_K = Distances.MOST;
    public static final int DEFAULT_RADIUS = 3;
    public static final int MOST_RADIUS = 16;
    public static final Duration DEFAULT_TIME_LIMIT = Duration.ofMinutes(2);

    /** Without a limit, so many ranked paths or associations of a kind are listed. */
    @Internal
    public static final int LISTED = 1000;

    final Node from;
    final Node to;
    int k = DEFAULT_K;
    StrategyName strategy = StrategyName.AUTO;
    int radius = DEFAULT_RADIUS;
    boolean directed;
    boolean shortest;
    boolean sameAs;
    long limit = Long.MAX_VALUE;
    List<Node> via = List.of();
    List<Node> avoid = List.of();
    int mostDegree = Integer.MAX_VALUE;
    boolean ranked;
    Map<Node, Double> predicateWeights = Map.of();
    Map<String, Double> baseWeights = Map.of();
    boolean withEdges;
    boolean explained;
    Duration timeLimit = DEFAULT_TIME_LIMIT;
    long memory = Runtime.getRuntime().maxMemory() / 4;

    public PathQuery(Node from, Node to) {
        this.from = from;
        this.to = to;
    }

    /** The most edges of a path. */
    public PathQuery k(int edges) {
        k = (int) within("-k", edges, MOST_K);
        return this;
    }

    public PathQuery strategy(StrategyName name) {
        strategy = name;
        return this;
    }

    /** Of a zone, in hops between peers. */
    public PathQuery radius(int hops) {
        radius = (int) within("--radius", hops, MOST_RADIUS);
        return this;
    }

    /** Walks edges only from subject to object. */
    public PathQuery directed(boolean only) {
        directed = only;
        return this;
    }

    /** Only the paths of the least length that there is. */
    public PathQuery shortest(boolean only) {
        shortest = only;
        return this;
    }

    /** Takes the ends of an owl:sameAs edge for one entity. */
    public PathQuery sameAs(boolean merged) {
        sameAs = merged;
        return this;
    }

    /** Stops after so many paths. A ranking must still look at all. */
    public PathQuery limit(long paths) {
        limit = within("--limit", paths, Integer.MAX_VALUE);
        return this;
    }

    /** Each must be on a path: as a predicate or one above it, or as an inner entity or a class of one. */
    public PathQuery via(List<Node> terms) {
        if (terms.size() > Long.SIZE) {
            throw new KithException("--via takes at most " + Long.SIZE + " terms");
        }
        via = List.copyOf(terms);
        return this;
    }

    /** None may be on a path, in any of the ways of {@link #via}. */
    public PathQuery avoid(List<Node> terms) {
        avoid = List.copyOf(terms);
        return this;
    }

    /** Leaves out inner entities that have more edges than this. */
    public PathQuery mostDegree(int edges) {
        mostDegree = (int) within("--max-degree", edges, Integer.MAX_VALUE);
        return this;
    }

    /** Orders by interest. A weight above 1 favours the edges of a predicate, or of the knowledge base of a node. */
    public PathQuery ranked(Map<Node, Double> byPredicate, Map<String, Double> byBase) {
        for (double weight : Iterables.concat(byPredicate.values(), byBase.values())) {
            if (!(weight > 0 && Double.isFinite(weight))) {
                throw new KithException(
                        "--weight must be a number above 0, not " + weight + "; to leave something out, use --avoid");
            }
        }
        ranked = true;
        predicateWeights = ImmutableMap.copyOf(byPredicate);
        baseWeights = ImmutableMap.copyOf(byBase);
        return this;
    }

    /** Also gathers {@link PathSet#edges}. */
    public PathQuery withEdges(boolean wanted) {
        withEdges = wanted;
        return this;
    }

    /** Also gathers {@link PathSet#plan}. */
    public PathQuery explained(boolean wanted) {
        explained = wanted;
        return this;
    }

    /** In real time, also under the simulator. */
    public PathQuery timeLimit(Duration time) {
        if (time.isNegative() || time.isZero()) {
            throw new KithException("--time-limit must be more than nothing");
        }
        timeLimit = time;
        return this;
    }

    /** Roughly the most heap, in bytes, for what the asker gathers. By default a quarter of all. */
    public PathQuery memory(long bytes) {
        if (bytes < 1) {
            throw new KithException("--memory must be at least 1");
        }
        memory = bytes;
        return this;
    }

    /** How many are kept where all have to be looked at. */
    int listed() {
        return limit == Long.MAX_VALUE ? LISTED : (int) limit;
    }

    private static long within(String flag, long value, long most) {
        if (value < 1 || value > most) {
            throw new KithException(flag + " must be "
                    + (most == Integer.MAX_VALUE ? "at least 1" : "from 1 to " + most) + ", not " + value);
        }
        return value;
    }
}
