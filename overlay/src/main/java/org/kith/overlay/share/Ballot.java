package org.kith.overlay.share;

import org.kith.overlay.wire.Fixed;

/** Names one attempt to start a term. A higher one fences off all lower ones. */
record Ballot(long round, @Fixed long node) implements Comparable<Ballot> {
    static final Ballot NONE = new Ballot(0, 0);

    boolean isAbove(Ballot other) {
        return compareTo(other) > 0;
    }

    /** One number that stands for it. */
    long name() {
        return node + round;
    }

    Ballot max(Ballot other) {
        return isAbove(other) ? this : other;
    }

    @Override
    public int compareTo(Ballot other) {
        return round == other.round ? Long.compare(node, other.node) : Long.compare(round, other.round);
    }
}
