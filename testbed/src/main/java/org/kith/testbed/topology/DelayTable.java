package org.kith.testbed.topology;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.transport.LinkDelay;

/**
 * The shortest-path delays of all pairs, one row a site, each computed when it is first needed.
 *
 * <p>A float holds a delay to seven digits, which is the nanosecond up to 16 ms. Without directed links the table is
 * symmetric, and only its lower half is kept: 200 MB for 10,000 sites.
 */
final class DelayTable implements LinkDelay {
    private static final long MIB = 1 << 20;

    private final ShortestPaths paths;
    private final boolean symmetric;
    private final AtomicReferenceArray<float @Nullable []> rows;

    /** Refuses a table that would take over half of the heap, since the nodes need room too. */
    DelayTable(int sites, List<Edge> edges, long heapBytes) {
        symmetric = edges.stream().noneMatch(Edge::directed);
        long bytes = (long) Float.BYTES * sites * sites / (symmetric ? 2 : 1);
        if (bytes > heapBytes / 2) {
            throw new KithException(String.format(
                    Locale.ROOT,
                    "the delays between %,d nodes take %,d MiB, over half of the heap of %,d MiB; pass --no-delay, use"
                            + " --nodes in place of --topology, or set KITH_OPTS=-Xmx%dg",
                    sites,
                    bytes / MIB,
                    heapBytes / MIB,
                    3 * bytes / (1024 * MIB) + 1));
        }
        paths = new ShortestPaths(sites, edges);
        rows = new AtomicReferenceArray<>(sites);
    }

    @Override
    public long nanos(int from, int to) {
        float nanos = symmetric ? row(Math.max(from, to))[Math.min(from, to)] : row(from)[to];
        if (nanos == Float.POSITIVE_INFINITY) {
            throw new IllegalArgumentException("no path leads from site " + from + " to site " + to);
        }
        return (long) nanos;
    }

    private float[] row(int source) {
        float[] row = rows.get(source);
        return row != null ? row : compute(source);
    }

    /** Threads that race here compute the same row, which is cheaper than a lock on every message. */
    private float[] compute(int source) {
        double[] ms = paths.from(source);
        float[] row = new float[symmetric ? source + 1 : ms.length];
        for (int site = 0; site < row.length; site++) {
            row[site] = (float) Math.rint(ms[site] * 1e6);
        }
        rows.set(source, row);
        return row;
    }
}
