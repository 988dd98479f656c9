package org.kith.storage.index.layout;

import com.google.common.hash.Hashing;
import com.google.common.math.IntMath;
import java.util.List;
import java.util.stream.IntStream;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Ring;

/** Where on the rings the index keeps things. Stored data depends on all of this, so it can never change. */
public final class Keys {
    /** The directories of domains and of graphs are each written to all these keys, and read from any one. */
    public static final List<Id> DOMAINS = directory("domains");

    public static final List<Id> GRAPHS = directory("graphs");

    public static final long NO_PAIR = 0;

    private static final int DIRECTORY_COPIES = 3;
    private static final int ENTRIES_PER_BUCKET = 512;
    private static final int MOST_BUCKETS = 4096;

    private Keys() {}

    private static List<Id> directory(String name) {
        long hash = Ring.hash("urn:kith:directory:" + name);
        return IntStream.range(0, DIRECTORY_COPIES)
                .mapToObj(copy -> hash + Ring.length((double) copy / DIRECTORY_COPIES))
                .map(point -> new Id(point, point))
                .toList();
    }

    /** A term's position, which is the same in every domain. */
    public static long position(byte[] term) {
        return Hashing.murmur3_128().hashBytes(term).asLong();
    }

    /** The key of a (subject, predicate) or (predicate, object) pair is this far from the position of its other term. */
    public static long pair(long predicate) {
        return Long.rotateLeft(predicate, Integer.SIZE);
    }

    /** Into how many buckets a term's entries in one role and domain are split: a power of two, and mostly one. */
    static int buckets(long entries) {
        return IntMath.ceilingPowerOfTwo((int) Math.min(MOST_BUCKETS, 1 + entries / ENTRIES_PER_BUCKET));
    }

    /** Which of so many buckets takes an entry, by the terms after its first. */
    public static int bucketOf(byte[] rest, int buckets) {
        return (int) position(rest) & (buckets - 1);
    }

    /** Buckets lie evenly round the domain's ring, and stay where they are when their number doubles. */
    public static Id bucket(long domain, long position, int bucket) {
        return new Id(domain, position + Long.reverse(bucket));
    }
}
