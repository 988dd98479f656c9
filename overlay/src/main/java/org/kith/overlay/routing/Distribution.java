package org.kith.overlay.routing;

import com.google.common.base.CharMatcher;
import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Ring;

/**
 * A neighbour distribution (small-world paper, section 5): a ring is cut into equal segments, with the node in the
 * middle of the middle one, and each weight is a segment's share of the table.
 */
public record Distribution(List<Integer> weights) {
    /** The paper's default, which favours the node's surroundings. */
    public static final Distribution CENTRED = new Distribution(List.of(2, 5, 10, 15, 20, 15, 10, 5, 2));

    public Distribution {
        weights = List.copyOf(weights);
        if (weights.size() % 2 == 0) {
            throw new KithException("a neighbour distribution needs an odd number of weights, so that the node has a"
                    + " middle segment; " + weights + " has " + weights.size());
        }
        if (Collections.min(weights) < 0 || Collections.max(weights) == 0) {
            throw new KithException(
                    "a neighbour distribution needs weights of 0 or more, and one above 0, not " + weights);
        }
    }

    /** Reads weights such as {@code 1,2,3,2,1}; braces and spaces may stand around them. */
    public static Distribution parse(String text) {
        try {
            return new Distribution(Splitter.on(CharMatcher.anyOf("{}[], "))
                    .omitEmptyStrings()
                    .splitToStream(text)
                    .map(Integer::valueOf)
                    .toList());
        } catch (NumberFormatException e) {
            throw new KithException("a neighbour distribution is whole numbers such as 1,2,3,2,1, not " + text, e);
        }
    }

    /** How many of a table's links each segment gets. They add up to the size. */
    int[] quotas(int size) {
        long total = weights.stream().mapToLong(Integer::longValue).sum();
        int[] quotas = new int[weights.size()];
        long weightSoFar = 0;
        int given = 0;
        for (int segment = 0; segment < quotas.length; segment++) {
            weightSoFar += weights.get(segment);
            quotas[segment] = (int) Math.round((double) weightSoFar * size / total) - given;
            given += quotas[segment];
        }
        return quotas;
    }

    /** The segment in which a point lies, as seen from the centre. */
    @Internal
    public int segment(long centre, long point) {
        return (int) (Ring.share(point - centre - Long.MIN_VALUE) * weights.size());
    }

    long randomPoint(long centre, int segment, RandomGenerator random) {
        return centre + Ring.length((segment + random.nextDouble()) / weights.size() - 0.5);
    }

    @Override
    public String toString() {
        return Joiner.on(',').join(weights);
    }
}
