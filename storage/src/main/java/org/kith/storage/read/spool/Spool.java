package org.kith.storage.read.spool;

import com.google.common.base.Preconditions;
import com.google.common.collect.AbstractIterator;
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
import org.jspecify.annotations.Nullable;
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

    private final Map<Integer, Integer> fileOfReading = new HashMap<>();

    private int reading;
    private long kept;
    private long inReading;
    private @Nullable Part whole;
    private long termBytes;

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

    /** All distinct quads, which are counted now and merged from the sorted runs whenever they are read. */
    public synchronized Part whole() {
        if (whole == null) {
            long count = 0;
            for (Iterator<byte[]> quads = distinct(); quads.hasNext(); count++) {
                termBytes += quads.next().length;
            }
            whole = new SpooledPart(this::distinct, count);
        }
        return whole;
    }

    /** The length of the encoded terms of the {@link #whole}. */
    public synchronized long termBytes() {
        whole();
        return termBytes;
    }

    private Iterator<byte[]> distinct() {
        Iterator<byte[]> sorted = parsed.sorted();
        return new AbstractIterator<>() {
            private byte[] last = {};

            @Override
            protected byte @Nullable [] computeNext() {
                while (sorted.hasNext()) {
                    byte[] record = sorted.next();
                    int end = record.length - Integer.BYTES;
                    if (fileOf(record) != null && !Arrays.equals(record, 0, end, last, 0, last.length)) {
                        last = Arrays.copyOf(record, end);

                        return last;
                    }
                }

                return endOfData();
            }
        };
    }

    /** Null if the record's reading was dropped. */
    private @Nullable Integer fileOf(byte[] record) {
        return fileOfReading.get(ByteBuffer.wrap(record).getInt(record.length - Integer.BYTES));
    }

    public synchronized List<Part> byFile(int parts) {
        return parts == 1 ? List.of(whole()) : asParts(cut(parts, this::dealByFile));
    }

    private void dealByFile(List<SpilledRecords> parts) {
        byte[] quad = {};
        BitSet given = new BitSet();
        for (Iterator<byte[]> sorted = parsed.sorted(); sorted.hasNext(); ) {
            byte[] record = sorted.next();
            int end = record.length - Integer.BYTES;
            Integer file = fileOf(record);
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
            for (Iterator<byte[]> quads = distinct(); quads.hasNext(); ) {
                byte[] quad = quads.next();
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
        return cut.stream()
                .<Part>map(records -> new SpooledPart(records, records.count()))
                .toList();
    }

    @Override
    public synchronized void close() {
        parsed.close();
        cuts.forEach(SpillFile::close);
    }

    private record SpooledPart(Iterable<byte[]> records, long size) implements Part {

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
