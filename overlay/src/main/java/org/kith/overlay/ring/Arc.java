package org.kith.overlay.ring;

import org.kith.overlay.wire.Fixed;

/** The points from {@code first} clockwise to {@code last}, both included. It may wrap, and is never empty. */
public record Arc(@Fixed long first, @Fixed long last) {
    /** The points nearer to {@code centre} than to its two neighbours; the whole ring when it is its own neighbour. */
    public static Arc around(long previous, long centre, long next) {
        return new Arc(Ring.border(previous, centre), Ring.border(centre, next) - 1);
    }

    public boolean contains(long point) {
        return Long.compareUnsigned(point - first, last - first) <= 0;
    }

    /** Whether all the points from {@code from} clockwise to {@code to} lie on this arc. */
    public boolean contains(long from, long to) {
        return last + 1 == first || (contains(to) && Long.compareUnsigned(from - first, to - first) <= 0);
    }
}
