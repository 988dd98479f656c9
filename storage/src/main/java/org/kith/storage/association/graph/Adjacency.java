package org.kith.storage.association.graph;

/** The edges at each node of a graph whose nodes and edges are numbered from 0. Each edge is an arc either way. */
public final class Adjacency {
    private final int[] starts;
    private final int[] heads;

    /** Twice the edge's number, plus one if the arc runs against it. */
    private final int[] arcs;

    /** Edge i runs from {@code tails[i]} to {@code tips[i]}. */
    public Adjacency(int nodes, int[] tails, int[] tips) {
        starts = new int[nodes + 1];
        for (int edge = 0; edge < tails.length; edge++) {
            starts[tails[edge]]++;
            starts[tips[edge]]++;
        }
        for (int node = 0; node < nodes; node++) {
            starts[node + 1] += starts[node];
        }
        heads = new int[2 * tails.length];
        arcs = new int[2 * tails.length];
        for (int edge = tails.length - 1; edge >= 0; edge--) {
            place(tips[edge], tails[edge], 2 * edge + 1);
            place(tails[edge], tips[edge], 2 * edge);
        }
    }

    private void place(int from, int to, int arc) {
        int at = --starts[from];
        heads[at] = to;
        arcs[at] = arc;
    }

    int nodes() {
        return starts.length - 1;
    }

    /** A node's arcs are those from this one up to its {@link #end}. */
    public int first(int node) {
        return starts[node];
    }

    public int end(int node) {
        return starts[node + 1];
    }

    int degree(int node) {
        return starts[node + 1] - starts[node];
    }

    public int head(int arc) {
        return heads[arc];
    }

    public int edge(int arc) {
        return arcs[arc] >> 1;
    }

    boolean isForward(int arc) {
        return (arcs[arc] & 1) == 0;
    }
}
