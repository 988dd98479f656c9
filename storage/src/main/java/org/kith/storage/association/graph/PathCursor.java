package org.kith.storage.association.graph;

import java.util.stream.IntStream;

/** Steps through the simple paths of a subgraph, shortest first. It holds one path, and does no work ahead. */
public final class PathCursor {
    private static final int STEPS_BETWEEN_CHECKS = 1 << 14;

    /** Which paths count, beyond the subgraph's rules. */
    public interface Filter {
        Filter ALL = path -> true;

        boolean accepts(PathCursor path);

        /** How often a path may change between walking with its edges and against them. */
        default int mostTurns() {
            return Integer.MAX_VALUE;
        }
    }

    private final Subgraph graph;
    private final Filter filter;
    private final Runnable check;
    private final boolean[] onPath;
    private final int[] nodes;

    /** At each depth, the arc after the one that the path takes. */
    private final int[] nextArc;

    private int longest;
    private int length;
    private int depth = -1;
    private int work;

    /** The check runs now and then, and may throw. */
    public PathCursor(Subgraph graph, Filter filter, Runnable check) {
        this.graph = graph;
        this.filter = filter;
        this.check = check;
        onPath = new boolean[graph.firstArc.length];
        longest = graph.rules.k();
        nodes = new int[graph.rules.k()];
        nextArc = new int[graph.rules.k()];
    }

    /** Moves to the next path, if there is one. */
    public boolean next() {
        while (!nextOfThisLength()) {
            if (length == longest) {
                return false;
            }
            length++;
            enter(graph.start);
        }
        return true;
    }

    private boolean nextOfThisLength() {
        boolean straight = filter.mostTurns() < length;
        while (depth >= 0) {
            if (++work % STEPS_BETWEEN_CHECKS == 0) {
                check.run();
            }
            int arc = nextArc[depth]++;
            int left = length - depth - 1;
            if (arc == graph.firstArc[nodes[depth] + 1] || graph.rest[arc] > left) {
                onPath[nodes[depth--]] = false;
            } else if (!onPath[graph.heads[arc]] && !(straight && turns() > filter.mostTurns())) {
                if (graph.heads[arc] != graph.end) {
                    enter(graph.heads[arc]);
                } else if (left == 0 && filter.accepts(this)) {
                    return true;
                }
            }
        }
        return false;
    }

    private void enter(int node) {
        nodes[++depth] = node;
        nextArc[depth] = graph.firstArc[node];
        onPath[node] = true;
    }

    /** Ends the enumeration after the paths that are as long as this one. */
    public void goNoLonger() {
        longest = length;
    }

    public int length() {
        return length;
    }

    /** The path's step at a place from 0, as {@link Subgraph#edge} and {@link Subgraph#head} read it. */
    public int step(int place) {
        return graph.steps[nextArc[place] - 1];
    }

    /** The node from which the step at a place leaves. */
    public int node(int place) {
        return nodes[place];
    }

    public int[] steps() {
        return IntStream.range(0, length).map(this::step).toArray();
    }

    /** How often the path changes between walking with its edges and against them. */
    public int turns() {
        int turns = 0;
        for (int place = 1; place <= depth; place++) {
            turns += (step(place) ^ step(place - 1)) & 1;
        }
        return turns;
    }
}
