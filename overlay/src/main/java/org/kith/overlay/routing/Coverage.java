package org.kith.overlay.routing;

import java.util.Arrays;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Ring;

/**
 * The keys that a node can reach in three hops: those in a neighbour's {@link Sector}, within a {@link Window} of where
 * that neighbour's links land. A coarse map of domains by positions.
 */
final class Coverage {
    private static final int ROW_BITS = 8;
    private static final int ROWS = 1 << ROW_BITS;

    /** A row for each stretch of positions, and in it a bit for each stretch of domains. */
    private final long[] rows = new long[ROWS];

    private final int rowsPerWindow;
    private final long reach;

    /**
     * The node's own sector needs no neighbour, and the neighbours' sectors are taken to be as long.
     *
     * @param window its share of the ring
     */
    Coverage(Id self, long reach, double window) {
        rowsPerWindow = (int) Math.max(1, Math.min(ROWS, Math.round(window * ROWS)));
        this.reach = reach;
        Arrays.fill(rows, domains(self.position()));
    }

    /** How much a link would add. */
    int gain(Peer link) {
        long domains = domains(link.id().position());
        int gain = 0;
        for (int i = 0, first = firstRow(link); i < rowsPerWindow; i++) {
            gain += Long.bitCount(domains & ~rows[(first + i) & (ROWS - 1)]);
        }
        return gain;
    }

    void add(Peer link) {
        long domains = domains(link.id().position());
        for (int i = 0, first = firstRow(link); i < rowsPerWindow; i++) {
            rows[(first + i) & (ROWS - 1)] |= domains;
        }
    }

    private int firstRow(Peer link) {
        return (int) (Sector.landing(link.id().position()) >>> (Long.SIZE - ROW_BITS)) - rowsPerWindow / 2;
    }

    private long domains(long position) {
        long stretches = Math.round(Ring.share(reach) * Long.SIZE);
        long run = stretches == Long.SIZE ? -1 : (1L << stretches) - 1;
        return Long.rotateLeft(run, (int) Math.round(Ring.share(Sector.start(position)) * Long.SIZE));
    }
}
