package org.kith.overlay.ring;

/** A neighbour, and the round trip to it in microseconds. */
public record Link(Peer peer, int micros) {
    /** Sorts after every measured round trip. */
    public static final int UNMEASURED = Integer.MAX_VALUE;

    public static Link to(Peer peer) {
        return new Link(peer, UNMEASURED);
    }
}
