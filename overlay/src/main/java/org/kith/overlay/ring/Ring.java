package org.kith.overlay.ring;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.util.HexFormat;
import org.kith.overlay.Internal;

/**
 * Arithmetic on a ring of 2^64 points. Where a ring must be cut open, as for sorting, it runs from
 * {@code Long.MIN_VALUE} to {@code Long.MAX_VALUE}; distances are unsigned.
 */
@Internal
public final class Ring {
    private static final double POINTS = 0x1p64;

    private Ring() {}

    /** The point of a name. Stored data and peers depend on this function, so it can never change. */
    public static long hash(String name) {
        return Hashing.murmur3_128().hashString(name, UTF_8).asLong();
    }

    /** The shorter way round, as an unsigned number. */
    public static long distance(long a, long b) {
        long difference = a - b;
        return difference < 0 ? -difference : difference;
    }

    /** Whether {@code a} has the better claim to {@code target}. Of two equally near points the clockwise one has. */
    public static boolean closer(long a, long b, long target) {
        int order = Long.compareUnsigned(distance(a, target), distance(b, target));
        return order < 0 || (order == 0 && a != b && a - target > 0);
    }

    /** The first point that belongs to {@code next} rather than to {@code previous}, going clockwise. */
    static long border(long previous, long next) {
        long gap = next - previous;
        return previous + (gap >>> 1) + (gap & 1);
    }

    /** An unsigned length as a share of the ring, from 0 to 1. */
    public static double share(long length) {
        return (length >>> 11) * 0x1p-53;
    }

    /** The length of the given share of the ring; whole turns are dropped and negative shares go backwards. */
    public static long length(double share) {
        return (long) ((share - Math.rint(share)) * POINTS);
    }

    /** Hex digits that sort as the points do. */
    public static String hex(long point) {
        return HexFormat.of().toHexDigits(point - Long.MIN_VALUE);
    }
}
