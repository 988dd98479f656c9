package org.kith.storage.association.graph;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.kith.storage.cancel.Cancellation;

/**
 * Cuts quads into parts of like size with few edges between them. Entities are grouped by the Louvain method, with no
 * group outgrowing a part, and the groups are dealt out largest first. The same quads always give the same cut.
 */
public final class Communities {
    private static final int MOST_SWEEPS = 8;

    private final Object2IntMap<Node> numbers = new Object2IntOpenHashMap<>();
    private final int[] partOf;

    /** Needs memory for the entities and edges, but not for literals. */
    public Communities(Iterable<Quad> quads, int parts) {
        IntArrayList sizes = new IntArrayList();
        IntArrayList tails = new IntArrayList();
        IntArrayList tips = new IntArrayList();
        long total = 0;
        for (Quad quad : quads) {
            int subject = number(quad.getSubject(), sizes);
            sizes.set(subject, sizes.getInt(subject) + 1);
            total++;
            if (TripleKind.of(quad.getPredicate(), quad.getObject()).isEdge()) {
                tails.add(subject);
                tips.add(number(quad.getObject(), sizes));
            }
        }
        partOf = cut(sizes.toIntArray(), tails.toIntArray(), tips.toIntArray(), total / parts + 1, parts);
    }

    private int number(Node term, IntArrayList sizes) {
        int number = numbers.computeIfAbsent(term, unseen -> sizes.size());
        sizes.size(numbers.size());
        return number;
    }

    /** The part that gets a subject's quads. */
    public int partOf(Node subject) {
        return partOf[numbers.getInt(subject)];
    }

    /** Groups the nodes, and then cuts the graph of the groups in the same way, until none joins another. */
    private static int[] cut(int[] sizes, int[] tails, int[] tips, long most, int parts) {
        int[] group = group(new Adjacency(sizes.length, tails, tips), sizes, 2.0 * tails.length, most);
        int groups = Arrays.stream(group).max().orElse(-1) + 1;
        if (groups == sizes.length) {
            return deal(sizes, parts);
        }
        int[] groupSizes = new int[groups];
        for (int node = 0; node < sizes.length; node++) {
            groupSizes[group[node]] += sizes[node];
        }
        int[] coarse = cut(groupSizes, mapped(tails, group), mapped(tips, group), most, parts);
        return mapped(group, coarse);
    }

    private static int[] mapped(int[] values, int[] map) {
        return Arrays.stream(values).map(value -> map[value]).toArray();
    }

    /** Moves each node to the neighbouring group that gains most modularity. Groups are numbered without holes. */
    private static int[] group(Adjacency graph, int[] sizes, double arcs, long most) {
        int[] group = IntStream.range(0, sizes.length).toArray();
        long[] size = Arrays.stream(sizes).asLongStream().toArray();
        long[] degree =
                IntStream.range(0, sizes.length).mapToLong(graph::degree).toArray();
        int[] links = new int[sizes.length];
        IntArrayList near = new IntArrayList();
        boolean moved = true;
        for (int sweep = 0; moved && sweep < MOST_SWEEPS; sweep++) {
            moved = false;
            for (int node = 0; node < sizes.length; node++) {
                Cancellation.check();
                for (int arc = graph.first(node); arc < graph.end(node); arc++) {
                    if (graph.head(arc) != node && links[group[graph.head(arc)]]++ == 0) {
                        near.add(group[graph.head(arc)]);
                    }
                }
                int best = group[node];
                size[best] -= sizes[node];
                degree[best] -= graph.degree(node);
                double share = graph.degree(node) / arcs;
                for (int other : near) {
                    if (size[other] + sizes[node] <= most
                            && links[other] - share * degree[other] > links[best] - share * degree[best]) {
                        best = other;
                    }
                }
                near.forEach(other -> links[other] = 0);
                near.clear();
                moved |= best != group[node];
                group[node] = best;
                size[best] += sizes[node];
                degree[best] += graph.degree(node);
            }
        }
        Int2IntMap renumbered = new Int2IntOpenHashMap();
        return Arrays.stream(group)
                .map(old -> renumbered.computeIfAbsent(old, unseen -> renumbered.size()))
                .toArray();
    }

    private static int[] deal(int[] sizes, int parts) {
        long[] filled = new long[parts];
        Queue<Integer> emptiest = new PriorityQueue<>(
                Comparator.<Integer>comparingLong(part -> filled[part]).thenComparing(part -> part));
        IntStream.range(0, parts).forEach(emptiest::add);
        int[] order = IntStream.range(0, sizes.length).toArray();
        IntArrays.stableSort(order, (a, b) -> Integer.compare(sizes[b], sizes[a]));
        int[] partOf = new int[sizes.length];
        for (int group : order) {
            partOf[group] = emptiest.remove();
            filled[partOf[group]] += sizes[group];
            emptiest.add(partOf[group]);
        }
        return partOf;
    }
}
