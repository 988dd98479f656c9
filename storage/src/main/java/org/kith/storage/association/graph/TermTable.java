package org.kith.storage.association.graph;

import com.google.common.hash.Hashing;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.apache.jena.graph.Node;
import org.kith.storage.term.Terms;

/**
 * Numbers terms from 0, and keeps them in their encoded form. A term's <em>fingerprint</em> is a 64-bit hash that stands for
 * it in requests. Terms whose fingerprints collide stay apart here, and a question about one is answered for both.
 */
public final class TermTable {
    public static final int ABSENT = -1;

    private final GrowingBytes bytes = new GrowingBytes();
    private final IntArrayList starts = IntArrayList.of(0);
    private final LongArrayList fingerprints = new LongArrayList();
    private final Long2IntOpenHashMap latest = new Long2IntOpenHashMap();
    private final IntArrayList earlier = new IntArrayList();

    public TermTable() {
        latest.defaultReturnValue(ABSENT);
    }

    public static long fingerprint(Node term) {
        return fingerprint(Terms.encode(term));
    }

    private static long fingerprint(byte[] term) {
        return Hashing.murmur3_128().hashBytes(term).asLong();
    }

    public long fingerprint(int term) {
        return fingerprints.getLong(term);
    }

    public int size() {
        return fingerprints.size();
    }

    /** Roughly the heap that it takes. */
    long footprint() {
        return bytes.size() + 48L * size();
    }

    public int number(Node term) {
        byte[] encoded = Terms.encode(term);
        return number(fingerprint(encoded), encoded, 0, encoded.length);
    }

    int number(long fingerprint, byte[] source, int from, int to) {
        int last = latest.get(fingerprint);
        for (int term = last; term != ABSENT; term = earlier.getInt(term)) {
            if (Arrays.equals(bytes.elements(), start(term), start(term + 1), source, from, to)) {
                return term;
            }
        }
        latest.put(fingerprint, size());
        earlier.add(last);
        fingerprints.add(fingerprint);
        bytes.add(source, from, to - from);
        starts.add(bytes.size());
        return size() - 1;
    }

    /** Gives the terms that have a fingerprint: none or one, but for a collision. */
    public void withFingerprint(long fingerprint, IntConsumer terms) {
        for (int term = latest.get(fingerprint); term != ABSENT; term = earlier.getInt(term)) {
            terms.accept(term);
        }
    }

    public Node term(int number) {
        return Terms.decode(encoded(number));
    }

    void copy(int term, GrowingBytes to) {
        to.add(bytes.elements(), start(term), start(term + 1) - start(term));
    }

    private ByteBuffer encoded(int term) {
        return ByteBuffer.wrap(bytes.elements(), start(term), start(term + 1) - start(term));
    }

    /** An order that does not depend on how the terms were numbered. */
    int compare(int a, int b) {
        int byFingerprint = Long.compare(fingerprint(a), fingerprint(b));
        return byFingerprint != 0 || a == b ? byFingerprint : encoded(a).compareTo(encoded(b));
    }

    private int start(int term) {
        return starts.getInt(term);
    }
}
