package org.kith.storage.association.graph;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.kith.overlay.KithException;
import org.kith.storage.term.Terms;

/**
 * Some triples as they travel, with each term once.
 *
 * @param terms encoded, one after another, in the order of their fingerprints
 * @param places three varints for each triple: where its subject, predicate and object stand among the terms
 */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
public record PackedTriples(long[] fingerprints, ByteString terms, ByteString places) {
    /** Takes the numbers of a triple's terms. */
    @FunctionalInterface
    public interface Sink {
        void accept(int subject, int predicate, int object);
    }

    public boolean isEmpty() {
        return places.isEmpty();
    }

    public long bytes() {
        return (long) Long.BYTES * fingerprints.length + terms.size() + places.size();
    }

    /** Numbers the terms in a table, and gives each triple. */
    void read(TermTable table, Sink sink) {
        ByteBuffer encoded = ByteBuffer.wrap(terms.toByteArray());
        int[] numbers = new int[fingerprints.length];
        for (int i = 0; i < fingerprints.length; i++) {
            int from = encoded.position();
            Terms.skip(encoded);
            numbers[i] = table.number(fingerprints[i], encoded.array(), from, encoded.position());
        }
        try {
            for (CodedInputStream in = places.newCodedInput(); !in.isAtEnd(); ) {
                sink.accept(numbers[in.readUInt32()], numbers[in.readUInt32()], numbers[in.readUInt32()]);
            }
        } catch (IOException | IndexOutOfBoundsException e) {
            throw new KithException("a peer has sent damaged triples", e);
        }
    }

    /** Packs triples whose terms a table has numbered. */
    static final class Packer implements Sink {
        private final TermTable table;
        private final Int2IntOpenHashMap placeOf = new Int2IntOpenHashMap();
        private final LongArrayList fingerprints = new LongArrayList();
        private final GrowingBytes terms = new GrowingBytes();
        private final GrowingBytes places = new GrowingBytes();

        Packer(TermTable table) {
            this.table = table;
            placeOf.defaultReturnValue(TermTable.ABSENT);
        }

        @Override
        public void accept(int subject, int predicate, int object) {
            add(subject);
            add(predicate);
            add(object);
        }

        private void add(int term) {
            int place = placeOf.putIfAbsent(term, fingerprints.size());
            if (place == TermTable.ABSENT) {
                place = fingerprints.size();
                fingerprints.add(table.fingerprint(term));
                table.copy(term, terms);
            }
            for (; place >= 0x80; place >>>= 7) {
                places.add((byte) (place | 0x80));
            }
            places.add((byte) place);
        }

        PackedTriples pack() {
            return new PackedTriples(
                    fingerprints.toLongArray(),
                    ByteString.copyFrom(terms.elements(), 0, terms.size()),
                    ByteString.copyFrom(places.elements(), 0, places.size()));
        }
    }
}
