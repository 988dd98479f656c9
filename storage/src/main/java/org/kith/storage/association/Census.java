package org.kith.storage.association;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.storage.association.graph.PathCursor;
import org.kith.storage.association.graph.Subgraph;
import org.kith.storage.association.search.Search;
import org.kith.storage.cancel.Cancellation;

/** One pass over the paths of a subgraph, which counts them and, if they are ranked, keeps the best. */
final class Census {
    private final Search search;
    private final Subgraph graph;
    private final PathCursor.Filter filter;
    private final PathQuery query;
    private final long[] byLength;
    private final Best<int[]> best;
    private final IntSet edgesUsed = new IntLinkedOpenHashSet();
    private long count;
    private boolean more;

    Census(Search search, Subgraph graph, PathCursor.Filter filter, PathQuery query) {
        this.search = search;
        this.graph = graph;
        this.filter = filter;
        this.query = query;
        byLength = new long[query.k];
        best = new Best<>(search, query.listed());
    }

    /** Counts up to so many paths. A halt leaves what has been counted. */
    Census take(long most, @Nullable Interest interest) {
        ToDoubleFunction<PathCursor> dullness = interest == null ? null : dullness(interest);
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
                if (dullness != null) {
                    best.offer(dullness.applyAsDouble(path), path::steps);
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
        return this;
    }

    private ToDoubleFunction<PathCursor> dullness(Interest interest) {
        search.attempt(() -> interest.prepare(Ints.concat(graph.innerTerms(), graph.predicates())));
        double[] ofEdge = IntStream.range(0, graph.edges())
                .mapToDouble(edge -> interest.dullness(graph.said(edge)))
                .toArray();
        double[] ofNode = new double[search.terms().size()];
        Arrays.stream(graph.innerTerms())
                .forEach(
                        term -> ofNode[graph.node(term)] = Math.max(ofNode[graph.node(term)], interest.dullness(term)));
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

    /** The ranked paths or else, made anew as they are read, all that were counted. */
    Iterable<EntityPath> list() {
        if (query.ranked) {
            return Lists.transform(best.sorted(), entry -> path(entry.value(), entry.interest()));
        }
        return () -> {
            PathCursor cursor = new PathCursor(graph, filter, Cancellation::check);
            return Stream.generate(() -> cursor)
                    .limit(count)
                    .filter(PathCursor::next)
                    .map(path -> path(path.steps(), 0))
                    .iterator();
        };
    }

    private EntityPath path(int[] steps, double interest) {
        return new EntityPath(
                Arrays.stream(steps)
                        .mapToObj(step -> new EntityPath.Step(edge(Subgraph.edge(step)), Subgraph.isForward(step)))
                        .toList(),
                interest);
    }

    private Edge edge(int number) {
        return Edge.of(graph.said(number), search.terms());
    }

    /** As {@link PathSet#edges}, with the aliases that join them first. */
    List<Edge> edges() {
        if (!query.withEdges) {
            return List.of();
        }
        IntSet chosen = new IntLinkedOpenHashSet();
        best.sorted()
                .forEach(entry ->
                        Arrays.stream(entry.value()).map(Subgraph::edge).forEach(chosen::add));
        if (!query.ranked || query.limit == Long.MAX_VALUE) {
            chosen.addAll(edgesUsed);
        }
        return Stream.concat(
                        graph.aliasesAlong(chosen).stream(), chosen.intStream().mapToObj(graph::said))
                .map(said -> Edge.of(said, search.terms()))
                .toList();
    }
}
