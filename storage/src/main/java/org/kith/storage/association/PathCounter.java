package org.kith.storage.association;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.storage.association.graph.PathCursor;
import org.kith.storage.association.graph.Subgraph;
import org.kith.storage.association.search.SearchContext;
import org.kith.storage.cancel.Cancellation;

/** One pass over the paths of a subgraph, which counts them and keeps the first or, if they are ranked, the best. */
final class PathCounter {
    /** A rough size of a path that is kept, with what its caller holds it in. */
    private static final int BYTES = 128;

    /** Paths share their edges, and to decode an edge takes longer than to find a path. */
    private static final int DECODED_EDGES = 4096;

    private final SearchContext search;
    private final Subgraph graph;
    private final PathCursor.Filter filter;
    private final PathQuery query;
    private final long[] byLength;
    private final TopK<int[]> best;
    private final IntSet edgesUsed = new IntLinkedOpenHashSet();
    private final LoadingCache<Integer, Edge> decoded;
    private final List<int[]> first = new ArrayList<>();
    private List<TopK.Entry<int[]>> ranked = List.of();
    private int keep;
    private long count;
    private boolean more;

    /** @param keep how many paths to keep where they are not ranked */
    PathCounter(SearchContext search, Subgraph graph, PathCursor.Filter filter, PathQuery query, int keep) {
        this.keep = keep;
        this.search = search;
        this.graph = graph;
        this.filter = filter;
        this.query = query;
        byLength = new long[query.k];
        best = new TopK<>(search, query.listed());
        decoded = CacheBuilder.newBuilder()
                .maximumSize(DECODED_EDGES)
                .build(CacheLoader.from(edge -> Edge.of(graph.said(edge), search.terms())));
    }

    /** Counts at most {@code most} paths. If the search is stopped, the count so far stands. */
    PathCounter take(long most, @Nullable PathInterest interest) {
        ToDoubleFunction<PathCursor> cost = interest == null ? null : cost(interest);
        PathCursor path = new PathCursor(graph, filter, search::check);
        BitSet used = new BitSet();
        search.attempt(() -> {
            while (path.next()) {
                if (count == most) {
                    more = true;
                    return;
                }
                count++;
                byLength[path.length() - 1]++;
                if (query.shortest) {
                    path.goNoLonger();
                }
                if (cost != null) {
                    best.offer(cost.applyAsDouble(path), path::steps);
                } else if (first.size() < keep) {
                    remember(path);
                }
                for (int place = 0; query.withEdges && place < path.length(); place++) {
                    int edge = Subgraph.edge(path.step(place));
                    if (!used.get(edge)) {
                        used.set(edge);
                        edgesUsed.add(edge);
                    }
                }
            }
        });
        ranked = best.sorted();
        return this;
    }

    private void remember(PathCursor path) {
        if (first.size() < PathQuery.LISTED || search.reserve(BYTES)) {
            first.add(path.steps());
        } else {
            keep = first.size();
        }
    }

    private ToDoubleFunction<PathCursor> cost(PathInterest interest) {
        search.attempt(() -> interest.prepare(Ints.concat(graph.innerTerms(), graph.predicates())));
        double[] ofEdge = IntStream.range(0, graph.edges())
                .mapToDouble(edge -> interest.cost(graph.said(edge)))
                .toArray();
        double[] ofNode = new double[search.terms().size()];
        Arrays.stream(graph.innerTerms())
                .forEach(term -> ofNode[graph.node(term)] = Math.max(ofNode[graph.node(term)], interest.cost(term)));
        return path -> {
            double sum = 0;
            for (int place = 0; place < path.length(); place++) {
                sum += ofNode[path.node(place)] + ofEdge[Subgraph.edge(path.step(place))];
            }
            return sum;
        };
    }

    long count() {
        return count;
    }

    List<Long> byLength() {
        return Longs.asList(byLength);
    }

    boolean more() {
        return more;
    }

    /** The paths that were kept. Their terms are decoded as they are read. */
    List<EntityPath> kept() {
        return query.ranked
                ? Lists.transform(ranked, entry -> path(entry.value(), entry.interest()))
                : Lists.transform(first, steps -> path(steps, 0));
    }

    /** The ranked paths, or else all that were counted. Those that were not kept are found anew as they are read. */
    Iterable<EntityPath> list() {
        return query.ranked ? kept() : Iterables.concat(kept(), this::notKept);
    }

    private Iterator<EntityPath> notKept() {
        PathCursor cursor = new PathCursor(graph, filter, Cancellation::check);
        return new AbstractIterator<>() {
            private long passed;

            @Override
            protected @Nullable EntityPath computeNext() {
                while (Math.max(passed, first.size()) < count && cursor.next()) {
                    if (++passed > first.size()) {
                        return path(cursor.steps(), 0);
                    }
                }
                return endOfData();
            }
        };
    }

    private EntityPath path(int[] steps, double interest) {
        return new EntityPath(
                Arrays.stream(steps)
                        .mapToObj(step -> new EntityPath.Step(
                                decoded.getUnchecked(Subgraph.edge(step)), Subgraph.isForward(step)))
                        .toList(),
                interest);
    }

    /** As {@link PathSet#edges}, with the aliases that join them first. */
    List<Edge> edges() {
        if (!query.withEdges) {
            return List.of();
        }
        IntSet chosen = new IntLinkedOpenHashSet();
        ranked.forEach(entry -> Arrays.stream(entry.value()).map(Subgraph::edge).forEach(chosen::add));
        if (!query.ranked || query.limit == Long.MAX_VALUE) {
            chosen.addAll(edgesUsed);
        }
        return Stream.concat(
                        graph.aliasesAlong(chosen).stream(), chosen.intStream().mapToObj(graph::said))
                .map(said -> Edge.of(said, search.terms()))
                .toList();
    }
}
