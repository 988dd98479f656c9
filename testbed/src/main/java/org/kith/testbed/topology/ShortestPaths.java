package org.kith.testbed.topology;

import it.unimi.dsi.fastutil.doubles.DoubleHeapIndirectPriorityQueue;
import java.util.Arrays;
import java.util.List;

/** Dijkstra's algorithm on flat arrays, since a testbed runs it once for every site. Thread-safe. */
final class ShortestPaths {
    /** The arcs that leave site s are numbered from {@code first[s]} up to {@code first[s + 1]}. */
    private final int[] first;

    private final int[] target;
    private final double[] delayMs;

    ShortestPaths(int sites, List<Edge> edges) {
        first = new int[sites + 1];
        for (Edge edge : edges) {
            first[edge.from()]++;
            first[edge.to()] += edge.directed() ? 0 : 1;
        }
        for (int site = 1; site <= sites; site++) {
            first[site] += first[site - 1];
        }
        target = new int[first[sites]];
        delayMs = new double[target.length];
        for (Edge edge : edges) {
            addArc(edge.from(), edge.to(), edge.delayMs());
            if (!edge.directed()) {
                addArc(edge.to(), edge.from(), edge.delayMs());
            }
        }
    }

    /** Fills a site's block from its end, which leaves {@code first} at its start. */
    private void addArc(int from, int to, double ms) {
        int arc = --first[from];
        target[arc] = to;
        delayMs[arc] = ms;
    }

    /** The delay in ms to every site, infinite where no path leads. */
    double[] from(int source) {
        double[] best = new double[first.length - 1];
        Arrays.fill(best, Double.POSITIVE_INFINITY);
        best[source] = 0;
        var frontier = new DoubleHeapIndirectPriorityQueue(best, best.length);
        frontier.enqueue(source);
        while (!frontier.isEmpty()) {
            int site = frontier.dequeue();
            for (int arc = first[site]; arc < first[site + 1]; arc++) {
                int next = target[arc];
                double ms = best[site] + delayMs[arc];
                if (ms < best[next]) {
                    best[next] = ms;
                    if (frontier.contains(next)) {
                        frontier.changed(next);
                    } else {
                        frontier.enqueue(next);
                    }
                }
            }
        }
        return best;
    }
}
