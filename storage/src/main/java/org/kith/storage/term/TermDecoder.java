package org.kith.storage.term;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a run of {@link Terms}, and gives the same object for a short term that it has met lately. That saves
 * building the term, and saves whoever takes it from hashing it again. For one thread.
 */
public final class TermDecoder {
    private static final int SLOTS = 1024;
    private static final int LONGEST = 200;

    /** Terms begin alike, so their ends pick the slot. */
    private static final int HASHED_BYTES = 16;

    @SuppressWarnings("ArrayRecordComponent") // Never compared or handed out.
    private record Known(byte[] bytes, Node term) {}

    private final @Nullable Known[] recent = new Known[SLOTS];

    /** The terms that stand one after another at the start of a record. */
    public Node[] decode(byte[] record, int count) {
        ByteBuffer in = ByteBuffer.wrap(record);
        Node[] terms = new Node[count];
        for (int i = 0; i < count; i++) {
            int from = in.position();
            Terms.skip(in);
            terms[i] = term(record, from, in.position());
        }
        return terms;
    }

    private Node term(byte[] record, int from, int to) {
        if (to - from > LONGEST) {
            return Terms.decode(ByteBuffer.wrap(record, from, to - from));
        }
        int hash = to - from;
        for (int i = from; i < Math.min(to, from + HASHED_BYTES); i++) {
            hash = 31 * (31 * hash + record[i]) + record[to - 1 - (i - from)];
        }
        int slot = (hash ^ (hash >>> 16)) & (SLOTS - 1);
        Known known = recent[slot];
        if (known == null || !Arrays.equals(known.bytes(), 0, known.bytes().length, record, from, to)) {
            byte[] bytes = Arrays.copyOfRange(record, from, to);
            known = new Known(bytes, Terms.decode(ByteBuffer.wrap(bytes)));
            recent[slot] = known;
        }
        return known.term();
    }
}
