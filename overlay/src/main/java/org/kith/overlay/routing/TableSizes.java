package org.kith.overlay.routing;

import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.LeafSet;

/** The most links in the near and the far table. The far table's size includes the bridges. */
@Internal
public record TableSizes(int near, int far) {
    /** The small-world paper's choice. With the eight leaves a node has at most 108 neighbours. */
    public static final TableSizes DEFAULT = new TableSizes(70, 30);

    private static final int MOST = 1000;

    public TableSizes {
        if (near < 0 || near > MOST) {
            throw new KithException("the near table must have 0 to " + MOST + " links, not " + near);
        }
        if (far < LeafSet.BRIDGES || far > MOST) {
            throw new KithException("the far table must have " + LeafSet.BRIDGES + " to " + MOST + " links, not " + far
                    + ": the first " + LeafSet.BRIDGES + " tie a domain to the adjacent ones");
        }
    }

    /** What the bridges leave of the far table. */
    int freeFar() {
        return far - LeafSet.BRIDGES;
    }
}
