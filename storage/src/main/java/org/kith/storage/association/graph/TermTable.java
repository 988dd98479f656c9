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
 * Numbers terms from 0, and keeps them in their encoded form. A term's <em>print</em> is a 64-bit hash that stands for
 * it in questions. Terms whose prints collide stay apart here, and a question about one is answered for both.
 */
public final class TermTable {
    public static final int ABSENT = -1;

    private final GrowingBytes bytes = new GrowingBytes();
    private final IntArrayList starts = IntArrayList.of(0);
    private final LongArrayList prints = new LongArrayList();
    private final Long2IntOpenHashMap latest = new Long2IntOpenHashMap();
    private final IntArrayList earlier = new IntArrayList();

    public TermTable() {
        latest.defaultReturnValue(ABSENT);
    }

    public static long print(Node term) {
        return print(Terms.encode(term));
    }

    private static long print(byte[] term) {
        return Hashing.murmur3_128().hashBytes(term).asLong();
    }

    public long print(int term) {
        return prints.getLong(term);
    }

    public int size() {
        return prints.size();
    }

    /** Roughly the heap that it takes. */
    long footprint() {
        return bytes.size() + 48L * size();
    }

    public int number(Node term) {
        byte[] encoded = Terms.encode(term);
        return number(print(encoded), encoded, 0, encoded.length);
    }

    int number(long print, byte[] source, int from, int to) {
        int last = latest.get(print);
        for (int term = last; term != ABSENT; term = earlier.getInt(term)) {
            if (Arrays.equals(bytes.elements(), start(term), start(term + 1), source, from, to)) {
                return term;
            }
        }
        latest.put(print, size());
        earlier.add(last);
        prints.add(print);
        bytes.add(source, from, to - from);
        starts.add(bytes.size());
        return size() - 1;
    }

    /** Gives the terms that have a print: none or one, but for a collision. */
    public void withPrint(long print, IntConsumer terms) {
        for (int term = latest.get(print); term != ABSENT; term = earlier.getInt(term)) {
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
        int byPrint = Long.compare(print(a), print(b));
        return byPrint != 0 || a == b ? byPrint : encoded(a).compareTo(encoded(b));
    }

    private int start(int term) {
        return starts.getInt(term);
    }
}
