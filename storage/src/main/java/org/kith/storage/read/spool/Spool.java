package org.kith.storage.read.spool;

import com.google.common.base.Preconditions;
import com.google.common.collect.Iterators;
import com.google.common.hash.Hashing;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.kith.storage.read.Part;
import org.kith.storage.term.TermDecoder;
import org.kith.storage.term.Terms;

/**
 * Holds parsed quads, and cuts them into parts. A record is the subject, graph, predicate and object, and then the
 * number of the reading that gave the quad. So one sort groups the quads of a subject and brings repeats together,
 * and a cut only deals them out in that order.
 */
public final class Spool implements AutoCloseable {
    static final long RUN_BYTES = 32 << 20;
    private static final int PROGRESS_STEP = 4096;

    /** For the unfinished blocks of all parts of a cut together. */
    private static final int CUT_BYTES = 16 << 20;

    private final LongConsumer progress;
    private final ExternalSorter parsed;
    private final List<SpillFile> cuts = new ArrayList<>();
    private final Map<Integer, List<SpilledRecords>> byFile = new HashMap<>();
    private final Map<Integer, Integer> fileOfReading = new HashMap<>();

    private int reading;
    private long kept;
    private long inReading;

    public Spool(LongConsumer progress) {
        this(progress, RUN_BYTES);
    }

    Spool(LongConsumer progress, long runBytes) {
        this.progress = progress;
        this.parsed = new ExternalSorter(runBytes);
    }

    /** Takes encoded terms. They count only once their reading is {@link #keep kept}. */
    public void add(byte[] graph, byte[] subject, byte[] predicate, byte[] object) {
        parsed.add(Bytes.concat(subject, graph, predicate, object, Ints.toByteArray(reading)));
        if (++inReading % PROGRESS_STEP == 0) {
            progress.accept(kept + inReading);
        }
    }

    /** Commits the quads added since the last call of this or {@link #drop}, as the next file. */
    public void keep() {
        fileOfReading.put(reading, fileOfReading.size());
        kept += inReading;
        progress.accept(kept);
        drop();
    }

    public void drop() {
        reading++;
        inReading = 0;
    }

    public synchronized List<Part> byFile(int parts) {
        return asParts(cutByFile(parts));
    }

    /** The length of the encoded terms of all distinct quads. */
    public synchronized long termBytes() {
        return whole().bytes();
    }

    private SpilledRecords whole() {
        return cutByFile(1).get(0);
    }

    private List<SpilledRecords> cutByFile(int parts) {
        return byFile.computeIfAbsent(parts, count -> cut(count, this::dealByFile));
    }

    private void dealByFile(List<SpilledRecords> parts) {
        byte[] quad = {};
        BitSet given = new BitSet();
        for (Iterator<byte[]> sorted = parsed.sorted(); sorted.hasNext(); ) {
            byte[] record = sorted.next();
            int end = record.length - Integer.BYTES;
            Integer file = fileOfReading.get(ByteBuffer.wrap(record).getInt(end));
            if (file == null) {
                continue;
            }
            if (!Arrays.equals(record, 0, end, quad, 0, quad.length)) {
                quad = Arrays.copyOf(record, end);
                given.clear();
            }
            int part = file % parts.size();
            if (!given.get(part)) {
                given.set(part);
                parts.get(part).append(quad);
            }
        }
    }

    public synchronized List<Part> bySubject(int parts) {
        return cutBySubject(
                parts,
                subject -> Math.floorMod(
                        Hashing.murmur3_32_fixed().hashBytes(subject).asInt(), parts));
    }

    public synchronized List<Part> bySubject(int parts, ToIntFunction<Node> partOf) {
        return cutBySubject(parts, subject -> partOf.applyAsInt(Terms.decode(ByteBuffer.wrap(subject))));
    }

    private List<Part> cutBySubject(int count, ToIntFunction<byte[]> partOf) {
        return asParts(cut(count, parts -> {
            byte[] subject = {};
            int part = 0;
            for (byte[] quad : whole()) {
                ByteBuffer terms = ByteBuffer.wrap(quad);
                Terms.skip(terms);
                if (!Arrays.equals(quad, 0, terms.position(), subject, 0, subject.length)) {
                    subject = Arrays.copyOf(quad, terms.position());
                    part = partOf.applyAsInt(subject);
                }
                parts.get(part).append(quad);
            }
        }));
    }

    private List<SpilledRecords> cut(int count, Consumer<List<SpilledRecords>> dealer) {
        Preconditions.checkArgument(count > 0, "parts must be positive");
        SpillFile spill = new SpillFile();
        cuts.add(spill);
        int blockBytes = Math.min(SpilledRecords.BLOCK_BYTES, CUT_BYTES / count);
        List<SpilledRecords> parts = Stream.generate(() -> new SpilledRecords(spill, blockBytes))
                .limit(count)
                .toList();
        dealer.accept(parts);
        parts.forEach(SpilledRecords::finish);
        return parts;
    }

    private static List<Part> asParts(List<SpilledRecords> cut) {
        return cut.stream().<Part>map(SpooledPart::new).toList();
    }

    @Override
    public synchronized void close() {
        parsed.close();
        cuts.forEach(SpillFile::close);
    }

    private record SpooledPart(SpilledRecords records) implements Part {
        @Override
        public long size() {
            return records.count();
        }

        @Override
        public Iterator<Quad> iterator() {
            TermDecoder decoder = new TermDecoder();
            return Iterators.transform(records.iterator(), record -> {
                Node[] terms = decoder.decode(record, 4);
                return Quad.create(terms[1], terms[0], terms[2], terms[3]);
            });
        }
    }
}
