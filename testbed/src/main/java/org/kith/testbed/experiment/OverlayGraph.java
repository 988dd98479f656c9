package org.kith.testbed.experiment;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.kith.overlay.ring.Id;
import org.kith.testbed.Member;

/**
 * The links among some nodes, seen all at once. Its figures are taken over samples of the nodes, so that nothing grows
 * with the square of their number; for a small graph the sample is all of it.
 */
final class OverlayGraph {
    private static final int CLUSTERING_SAMPLE = 1000;
    private static final int PATH_SOURCES = 100;

    /** The shortest paths between ordered pairs. The mean is over the pairs that have one. */
    record Paths(double meanLength, double percentConnected) {}

    private final List<Member> members;

    /** For each node the indexes of its neighbours. */
    private final int[][] links;

    /** Links to nodes that are not among the members are left out. */
    OverlayGraph(List<Member> members) {
        this.members = members;
        Map<Id, Integer> indexes = new HashMap<>();
        members.forEach(member -> indexes.put(member.id(), indexes.size()));
        links = members.stream()
                .map(member -> member.node().routes().neighbours().stream()
                        .mapToInt(peer -> indexes.getOrDefault(peer.id(), -1))
                        .filter(index -> index >= 0)
                        .toArray())
                .toArray(int[][]::new);
    }

    /** Those with equally many links to them keep their order. */
    List<Member> mostLinkedFirst() {
        int[] linksTo = new int[links.length];
        Arrays.stream(links).flatMapToInt(Arrays::stream).forEach(to -> linksTo[to]++);
        return IntStream.range(0, links.length)
                .boxed()
                .sorted(Comparator.comparingInt(node -> -linksTo[node]))
                .map(members::get)
                .toList();
    }

    /** Watts's coefficient: the mean share of the pairs of a node's neighbours in which one links to the other. */
    double clustering(RandomGenerator random) {
        int[] place = new int[links.length];
        Arrays.fill(place, -1);
        return sample(CLUSTERING_SAMPLE, random)
                .filter(node -> links[node].length > 1)
                .mapToDouble(node -> clustering(links[node], place))
                .average()
                .orElse(Double.NaN);
    }

    /** Borrows {@code place}, which is all -1 before and after, for each neighbour's index among the neighbours. */
    private double clustering(int[] neighbours, int[] place) {
        int count = neighbours.length;
        for (int i = 0; i < count; i++) {
            place[neighbours[i]] = i;
        }
        BitSet joined = new BitSet(count * count);
        for (int i = 0; i < count; i++) {
            for (int to : links[neighbours[i]]) {
                if (place[to] >= 0) {
                    joined.set(Math.min(i, place[to]) * count + Math.max(i, place[to]));
                }
            }
        }
        for (int neighbour : neighbours) {
            place[neighbour] = -1;
        }
        return joined.cardinality() / (count * (count - 1) / 2.0);
    }

    /** A link counts only in the direction in which a message could take it. */
    Paths paths(RandomGenerator random) {
        IntSummaryStatistics lengths = sample(PATH_SOURCES, random)
                .flatMap(source -> Arrays.stream(distances(source)))
                .filter(length -> length > 0)
                .summaryStatistics();
        double pairs = Math.min(PATH_SOURCES, links.length) * (links.length - 1.0);
        return new Paths((double) lengths.getSum() / lengths.getCount(), 100 * lengths.getCount() / pairs);
    }

    /** Breadth first; -1 where there is no path. */
    private int[] distances(int source) {
        int[] distances = new int[links.length];
        Arrays.fill(distances, -1);
        distances[source] = 0;
        int[] queue = new int[links.length];
        queue[0] = source;
        for (int head = 0, tail = 1; head < tail && tail < queue.length; head++) {
            for (int to : links[queue[head]]) {
                if (distances[to] < 0) {
                    distances[to] = distances[queue[head]] + 1;
                    queue[tail++] = to;
                }
            }
        }
        return distances;
    }

    private IntStream sample(int size, RandomGenerator random) {
        int[] all = IntStream.range(0, links.length).toArray();
        return Arrays.stream(IntArrays.shuffle(all, new Random(random.nextLong())))
                .limit(size);
    }
}
