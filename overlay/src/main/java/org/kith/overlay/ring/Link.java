package org.kith.overlay.ring;

import org.kith.overlay.Internal;
import org.kith.overlay.wire.Fixed;

/**
 * A neighbour that has answered.
 *
 * @param micros the round trip to it
 * @param reach the one number in which it sums up its own tables; its meaning is the routing scheme's
 */
@Internal
public record Link(Peer peer, int micros, @Fixed long reach) {
    /** A link whose round trip is unknown, and sorts after every measured one. */
    public static Link to(Peer peer) {
        return new Link(peer, Integer.MAX_VALUE, 0);
    }
}
