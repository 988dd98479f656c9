package org.kith.storage.association.graph;

/** A Bloom filter of prints, which lets about one stranger in sixty through. One without bits lets everything through. */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
public record FingerprintFilter(long[] words) {
    public static final FingerprintFilter OPEN = new FingerprintFilter(new long[0]);
    private static final int PRINTS_PER_WORD = 6;

    public static FingerprintFilter of(long[] prints) {
        FingerprintFilter sieve = new FingerprintFilter(new long[1 + prints.length / PRINTS_PER_WORD]);
        for (long print : prints) {
            sieve.words[sieve.word(print)] |= bits(print);
        }
        return sieve;
    }

    boolean passes(long print) {
        return words.length == 0 || (words[word(print)] & bits(print)) == bits(print);
    }

    private int word(long print) {
        return (int) (print >>> 33) % words.length;
    }

    /** A shift takes the low six bits of its distance. */
    private static long bits(long print) {
        return 1L << print | 1L << (print >>> 6) | 1L << (print >>> 12) | 1L << (print >>> 18);
    }
}
