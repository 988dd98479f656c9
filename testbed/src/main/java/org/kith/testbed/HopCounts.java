package org.kith.testbed;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.kith.overlay.Internal;

/** The routes of one kind of message. Every figure is 0 while there are none. */
public final class HopCounts {
    private long[] histogram = new long[1];
    private long routeNanos;
    private long directNanos;

    @Internal
    public HopCounts() {}

    @Internal
    public void add(int hops, long route, long direct) {
        if (hops >= histogram.length) {
            histogram = Arrays.copyOf(histogram, hops + 1);
        }
        histogram[hops]++;
        routeNanos += route;
        directNanos += direct;
    }

    public long count() {
        return Arrays.stream(histogram).sum();
    }

    /** How many messages took so many hops. */
    public long count(int hops) {
        return hops < histogram.length ? histogram[hops] : 0;
    }

    public double mean() {
        long total = IntStream.range(0, histogram.length)
                .mapToLong(hops -> hops * histogram[hops])
                .sum();
        return (double) total / Math.max(1, count());
    }

    /** The fewest hops within which 99 of 100 messages arrived. */
    public int p99() {
        long beyond = count();
        int hops = -1;
        do {
            beyond -= histogram[++hops];
        } while (100 * beyond > count());
        return hops;
    }

    public int max() {
        return histogram.length - 1;
    }

    /** The link delays of all routes over those of the direct paths; empty where links have no delay. */
    public OptionalDouble stretch() {
        return directNanos == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) routeNanos / directNanos);
    }
}
