package org.kith.overlay.ring;

import org.kith.overlay.Internal;
import org.kith.overlay.wire.Fixed;

/** The points from {@code first} clockwise to {@code last}, both included. It may wrap, and is never empty. */
@Internal
public record Arc(@Fixed long first, @Fixed long last) {
    /** The points nearer to {@code centre} than to its two neighbours; the whole ring when it is its own neighbour. */
    static Arc around(long previous, long centre, long next) {
        return new Arc(Ring.border(previous, centre), Ring.border(centre, next) - 1);
    }

    public boolean contains(long point) {
        return Long.compareUnsigned(point - first, last - first) <= 0;
    }
}
