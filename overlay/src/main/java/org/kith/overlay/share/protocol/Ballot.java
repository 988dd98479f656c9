package org.kith.overlay.share.protocol;

import org.kith.overlay.wire.Fixed;

/** Names one attempt to start an epoch. A higher one fences off all lower ones. */
public record Ballot(long round, @Fixed long node) implements Comparable<Ballot> {
    public static final Ballot NONE = new Ballot(0, 0);

    public boolean isAbove(Ballot other) {
        return compareTo(other) > 0;
    }

    /** A single number for it, by which the API names a data loss. */
    public long name() {
        return node + round;
    }

    public Ballot max(Ballot other) {
        return isAbove(other) ? this : other;
    }

    @Override
    public int compareTo(Ballot other) {
        return round == other.round ? Long.compare(node, other.node) : Long.compare(round, other.round);
    }
}
