package org.kith.storage.association.baseline.superpeer;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kith.storage.association.graph.Adjacency;
import org.kith.storage.association.graph.Distances;

/**
 * Edges of a query plan graph (super-peer paper, section 4.5): two borders, by their numbers, and the minimum distance
 * between them. Only pairs with no third border between them are listed, since the rest follows from those.
 */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many numbers.
record BorderLinks(long[] packed) {
    static final int NO_BORDER = -1;

    static long link(int a, int b, int distance) {
        return (long) a << 36 | (long) b << 8 | distance;
    }

    int size() {
        return packed.length;
    }

    int a(int link) {
        return (int) (packed[link] >>> 36);
    }

    int b(int link) {
        return (int) (packed[link] >>> 8) & ((1 << 28) - 1);
    }

    int distance(int link) {
        return (int) packed[link] & 0xff;
    }

    /**
     * The links between the borders of a graph, which may itself be a plan graph. A border's link to itself is the
     * distance between two of its nodes, or nothing where one of them has an edge of no length.
     *
     * @param borderOf for each node, its border or {@link #NO_BORDER}
     */
    static BorderLinks across(Adjacency graph, IntUnaryOperator lengthOfEdge, int[] borderOf) {
        return new Contraction(graph, lengthOfEdge, borderOf).run();
    }

    private static final class Contraction {
        private final Adjacency graph;
        private final IntUnaryOperator length;
        private final int[] borderOf;
        private final Distances distances;

        /** For each node that the search from one border has passed, the member of it that is nearest. */
        private final Int2IntMap origins = new Int2IntOpenHashMap();

        private final Int2IntMap nearest = new Int2IntOpenHashMap();

        Contraction(Adjacency graph, IntUnaryOperator lengthOfEdge, int[] borderOf) {
            this.graph = graph;
            this.borderOf = borderOf;
            length = arc -> lengthOfEdge.applyAsInt(graph.edge(arc));
            distances = new Distances(graph, length, Distances.MOST);
        }

        BorderLinks run() {
            LongList links = new LongArrayList();
            IntStream.range(0, borderOf.length)
                    .filter(node -> borderOf[node] != NO_BORDER)
                    .boxed()
                    .collect(Collectors.groupingBy(node -> borderOf[node], TreeMap::new, Collectors.toList()))
                    .forEach((border, members) -> {
                        members.forEach(member -> distances.seed(member, 0));
                        distances.spread(node -> visit(node, border));
                        nearest.int2IntEntrySet().stream()
                                .filter(other -> other.getIntKey() >= border && other.getIntValue() <= Distances.MOST)
                                .forEach(other -> links.add(link(border, other.getIntKey(), other.getIntValue())));
                        distances.clear();
                        origins.clear();
                        nearest.clear();
                    });
            return new BorderLinks(links.toLongArray());
        }

        private boolean visit(int node, int border) {
            int distance = distances.to(node);
            if (borderOf[node] != NO_BORDER && borderOf[node] != border) {
                nearest.putIfAbsent(borderOf[node], distance);
                return false;
            }
            int origin = borderOf[node] == border ? node : originBefore(node);
            for (int arc = graph.first(node); arc < graph.end(node); arc++) {
                int head = graph.head(arc);
                if (origins.getOrDefault(head, origin) != origin) {
                    nearest.mergeInt(border, distance + length.applyAsInt(arc) + distances.to(head), Math::min);
                } else if (distance + length.applyAsInt(arc) == 0) {
                    nearest.put(border, 0);
                }
            }
            origins.put(node, origin);
            return true;
        }

        private int originBefore(int node) {
            int arc = graph.first(node);
            while (!origins.containsKey(graph.head(arc))
                    || distances.to(graph.head(arc)) + length.applyAsInt(arc) != distances.to(node)) {
                arc++;
            }
            return origins.get(graph.head(arc));
        }
    }
}
