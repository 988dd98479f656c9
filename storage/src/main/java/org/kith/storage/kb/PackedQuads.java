package org.kith.storage.kb;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterators;
import com.google.common.collect.Multiset;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import com.google.protobuf.ByteString;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.kith.storage.term.TermDecoder;
import org.kith.storage.term.Terms;

/** A set of encoded quads on the heap that remembers the order in which they came. For one thread at a time. */
final class PackedQuads {
    private static final int SLACK = 1024;

    private final RecordIndex records = new RecordIndex();
    private final BitSet held = new BitSet(0);
    private final Multiset<ByteString> graphs = HashMultiset.create(0);

    /** A group is a graph and a subject. */
    private final RecordIndex groups = new RecordIndex();

    private final IntArrayList groupOf = new IntArrayList();
    private byte[] lastGroup = {};

    static byte[] encode(Quad quad) {
        Node graph = (quad.isTriple() || quad.isDefaultGraph()) ? Quad.defaultGraphIRI : quad.getGraph();
        return Bytes.concat(
                Terms.encode(graph),
                Terms.encode(quad.getSubject()),
                Terms.encode(quad.getPredicate()),
                Terms.encode(quad.getObject()));
    }

    static Iterator<Quad> decode(Iterator<byte[]> records) {
        TermDecoder decoder = new TermDecoder();
        return Iterators.transform(records, record -> {
            Node[] terms = decoder.decode(record, 4);
            return Quad.create(terms[0], terms[1], terms[2], terms[3]);
        });
    }

    /** Returns whether the quad was new. */
    boolean add(byte[] quad) {
        int known = records.find(quad);
        if (known != RecordIndex.ABSENT && held.get(known)) {
            return false;
        }
        held.set(records.append(quad));
        groupOf.add(group(Arrays.copyOf(quad, endOfTerms(quad, 2))));
        graphs.add(graph(quad));
        return true;
    }

    private int group(byte[] group) {
        if (Arrays.equals(group, lastGroup)) {
            return groupOf.getInt(groupOf.size() - 1);
        }
        lastGroup = group;
        int known = groups.find(group);
        return known != RecordIndex.ABSENT ? known : groups.append(group);
    }

    /** Returns whether the quad was here. */
    boolean remove(byte[] quad) {
        int known = records.find(quad);
        if (known == RecordIndex.ABSENT || !held.get(known)) {
            return false;
        }
        held.clear(known);
        graphs.remove(graph(quad));
        return true;
    }

    private static ByteString graph(byte[] quad) {
        return ByteString.copyFrom(quad, 0, endOfTerms(quad, 1));
    }

    private static int endOfTerms(byte[] quad, int count) {
        ByteBuffer terms = ByteBuffer.wrap(quad);
        for (int i = 0; i < count; i++) {
            Terms.skip(terms);
        }
        return terms.position();
    }

    boolean hasGraph(Node name) {
        return graphs.contains(Terms.toByteString(name));
    }

    int size() {
        return graphs.size();
    }

    /** This set, or a copy if removed quads take most of its room. */
    PackedQuads compacted() {
        if (groupOf.size() <= 2L * size() + SLACK) {
            return this;
        }
        PackedQuads copy = new PackedQuads();
        held.stream().forEach(number -> copy.add(records.get(number)));
        return copy;
    }

    /** The quads as they stand now, each group at the place of its oldest. Later changes do not disturb it. */
    Iterator<Quad> snapshot() {
        Int2IntOpenHashMap oldest = new Int2IntOpenHashMap();
        int[] order = held.stream()
                .mapToLong(number -> {
                    oldest.putIfAbsent(groupOf.getInt(number), number);
                    return ((long) oldest.get(groupOf.getInt(number)) << Integer.SIZE) | number;
                })
                .sorted()
                .mapToInt(both -> (int) both)
                .toArray();
        return decode(Iterators.transform(Ints.asList(order).iterator(), records::get));
    }
}
