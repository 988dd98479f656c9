package org.kith.overlay.message;

import org.kith.overlay.ring.Peer;

/** One hop of a route: where it went, and the table that chose it. */
public record Step(Peer to, Via via) {
    /** A peer that is both a leaf and in a table counts as a leaf. */
    public enum Via {
        LEAF_SET,
        NEAR_TABLE,
        FAR_TABLE
    }
}
