package org.kith.storage.association.superpeer;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.kith.storage.association.graph.Distances;

/** For some borders, by their numbers, the fewest edges between them and one end of a search. */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many numbers.
record Offsets(long[] packed) {
    static final Offsets NONE = new Offsets(new long[0]);

    @FunctionalInterface
    interface Sink {
        void accept(int border, int distance);
    }

    /** Borders that are out of reach are left out. */
    static Offsets of(IntStream borders, IntUnaryOperator distance) {
        return new Offsets(borders.filter(border -> distance.applyAsInt(border) < Distances.FAR)
                .mapToLong(border -> (long) border << 8 | distance.applyAsInt(border))
                .toArray());
    }

    void forEach(Sink sink) {
        for (long offset : packed) {
            sink.accept((int) (offset >>> 8), (int) offset & 0xff);
        }
    }
}
