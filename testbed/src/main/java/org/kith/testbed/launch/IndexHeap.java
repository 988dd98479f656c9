package org.kith.testbed.launch;

import com.google.common.math.LongMath;
import java.math.RoundingMode;
import org.kith.overlay.KithException;

/**
 * What an index takes on the heap, where it lives when nodes have no data folder.
 *
 * @param replicas how many copies of an entry there are, given the nodes that are up
 */
record IndexHeap(boolean simulated, int nodes, int replicas) {
    /** A quad has an entry under its subject, its predicate and its object. */
    private static final int ROLES = 3;

    private static final double SIMULATED_PER_TERM_BYTE = 0.25;

    /** The table of a simulated node's recent writes, which are not yet compressed. */
    private static final long SIMULATED_PER_NODE = 1 << 20;

    private static final double REAL_TIME_PER_TERM_BYTE = 1;
    private static final long REAL_TIME_PER_ENTRY = 100;

    /** Batches on their way, and the knowledge bases. */
    private static final long LOADING_BYTES = 64 << 20;

    long bytes(long quads, long termBytes) {
        long copies = (long) ROLES * replicas;
        long raw = copies * termBytes;
        return simulated
                ? (long) (raw * SIMULATED_PER_TERM_BYTE) + Math.min(raw, nodes * SIMULATED_PER_NODE)
                : (long) (raw * REAL_TIME_PER_TERM_BYTE) + copies * quads * REAL_TIME_PER_ENTRY;
    }

    /** What stays must fit the collector's old generation, which is three quarters of the usable heap. */
    long heapFor(long quads, long termBytes) {
        long index = bytes(quads, termBytes);
        return (index + Math.min(index, LOADING_BYTES)) * 4 / 3;
    }

    /** Against the whole heap and not what is free of it: the index may hold these very quads already. */
    void requireRoom(long quads, long termBytes, long heap) {
        long needed = heapFor(quads, termBytes);
        if (needed > heap) {
            // A part of -Xmx is never usable, and a heap that only just fits spends its time collecting garbage.
            long advice = LongMath.divide(needed + needed / 3, 128L << 20, RoundingMode.UP) * 128;
            throw new KithException(
                    "the index of " + quads + " triples needs about " + (needed >> 20) + " MiB of heap, and there are "
                            + (heap >> 20) + "; nothing was loaded; give more with KITH_OPTS=-Xmx" + advice
                            + "m, or keep the index on disk with --data");
        }
    }
}
