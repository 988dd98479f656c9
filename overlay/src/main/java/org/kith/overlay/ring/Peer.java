package org.kith.overlay.ring;

import java.util.Comparator;
import org.kith.overlay.Internal;

/** All that one node needs to know of another: its id, and where its transport listens. */
public record Peer(Id id, String address) {
    /** Orders peers by their claim to a key, the owner first. */
    @Internal
    public static Comparator<Peer> nearestTo(Id key) {
        return (a, b) -> a.id.equals(b.id) ? 0 : a.id.closerThan(b.id, key) ? -1 : 1;
    }
}
