package org.kith.storage.association.graph;

import com.google.protobuf.ByteString;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Shortest distances from some nodes, up to a limit, where edges have small lengths that may be zero. */
public final class Distances {
    /** Beyond any limit, and small enough that a sum of a few does not overflow. */
    public static final int FAR = 100;

    /** The greatest limit. */
    public static final int MOST = 30;

    private final Adjacency graph;
    private final IntUnaryOperator lengthOfArc;
    private final int limit;
    private final byte[] distance;
    private final IntArrayList reached = new IntArrayList();
    private final IntArrayList[] waiting;

    /** An arc that must not be walked has the length {@link #FAR}. */
    public Distances(Adjacency graph, IntUnaryOperator lengthOfArc, int limit) {
        this.graph = graph;
        this.lengthOfArc = lengthOfArc;
        this.limit = limit;
        distance = new byte[graph.nodes()];
        Arrays.fill(distance, (byte) FAR);
        waiting = new IntArrayList[limit + 1];
        Arrays.setAll(waiting, level -> new IntArrayList());
    }

    /** Says that a node can be reached at a distance. The next {@link #spread} goes on from it, if that is news. */
    public void seed(int node, int at) {
        if (at < distance[node] && at <= limit) {
            if (distance[node] == FAR) {
                reached.add(node);
            }
            distance[node] = (byte) at;
            waiting[at].add(node);
        }
    }

    public Distances spread() {
        return spread(node -> true);
    }

    /** Tells of each node whose distance has fallen, nearest first, and goes on from it if the answer is yes. */
    public Distances spread(IntPredicate goOn) {
        for (int level = 0; level <= limit; level++) {
            while (!waiting[level].isEmpty()) {
                int node = waiting[level].popInt();
                if (distance[node] == level && goOn.test(node)) {
                    for (int arc = graph.first(node); arc < graph.end(node); arc++) {
                        seed(graph.head(arc), level + lengthOfArc.applyAsInt(arc));
                    }
                }
            }
        }
        return this;
    }

    public int to(int node) {
        return distance[node];
    }

    /** The least distance to any of some nodes. */
    public int toAny(int[] nodes) {
        int least = FAR;
        for (int node : nodes) {
            least = Math.min(least, distance[node]);
        }
        return least;
    }

    /** Some distances as they travel, a byte each. */
    public static ByteString bytes(IntStream distances) {
        ByteString.Output bytes = ByteString.newOutput();
        distances.forEach(bytes::write);
        return bytes.toByteString();
    }

    /** The nodes within the limit. */
    public IntList reached() {
        return reached;
    }

    /** Forgets all distances, in time that follows the nodes reached. */
    public void clear() {
        reached.forEach(node -> distance[node] = FAR);
        reached.clear();
    }
}
