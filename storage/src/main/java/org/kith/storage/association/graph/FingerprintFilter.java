package org.kith.storage.association.graph;

/** A Bloom filter of term fingerprints, with about one false positive in sixty. One without bits accepts everything. */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
public record FingerprintFilter(long[] words) {
    public static final FingerprintFilter OPEN = new FingerprintFilter(new long[0]);
    private static final int FINGERPRINTS_PER_WORD = 6;

    public static FingerprintFilter of(long[] fingerprints) {
        FingerprintFilter filter = new FingerprintFilter(new long[1 + fingerprints.length / FINGERPRINTS_PER_WORD]);
        for (long fingerprint : fingerprints) {
            filter.words[filter.word(fingerprint)] |= bits(fingerprint);
        }
        return filter;
    }

    boolean passes(long fingerprint) {
        return words.length == 0 || (words[word(fingerprint)] & bits(fingerprint)) == bits(fingerprint);
    }

    private int word(long fingerprint) {
        return (int) (fingerprint >>> 33) % words.length;
    }

    /** A shift takes the low six bits of its distance. */
    private static long bits(long fingerprint) {
        return 1L << fingerprint | 1L << (fingerprint >>> 6) | 1L << (fingerprint >>> 12) | 1L << (fingerprint >>> 18);
    }
}
