package org.kith.storage.association.baseline.superpeer;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.kith.storage.association.graph.Distances;

/** For some borders, by their numbers, the fewest edges between them and one end of a search. */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many numbers.
record BorderDistances(long[] packed) {
    static final BorderDistances NONE = new BorderDistances(new long[0]);

    @FunctionalInterface
    interface Sink {
        void accept(int border, int distance);
    }

    /** Borders that are out of reach are left out. */
    static BorderDistances of(IntStream borders, IntUnaryOperator distance) {
        return new BorderDistances(borders.filter(border -> distance.applyAsInt(border) < Distances.FAR)
                .mapToLong(border -> (long) border << 8 | distance.applyAsInt(border))
                .toArray());
    }

    void forEach(Sink sink) {
        for (long offset : packed) {
            sink.accept((int) (offset >>> 8), (int) offset & 0xff);
        }
    }
}
