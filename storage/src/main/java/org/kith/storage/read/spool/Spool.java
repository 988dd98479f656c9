package org.kith.storage.read.spool;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Preconditions;
import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import com.google.common.hash.Hashing;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.kith.storage.read.Part;
import org.kith.storage.term.Terms;

/**
 * Holds parsed quads, and cuts them into parts. A record is a number, the subject, graph, predicate and object, so
 * that sorting groups the quads of a subject and brings repeats together. The number is first that of the reading
 * that gave the quad, and in a cut that of its part.
 */
public final class Spool implements AutoCloseable {
    static final long RUN_BYTES = 32 << 20;
    private static final int PROGRESS_STEP = 4096;

    private final LongConsumer progress;
    private final long runBytes;
    private final ExternalSorter parsed;
    private final List<SpillFile> cuts = new ArrayList<>();
    private final Map<Integer, List<Part>> byFile = new HashMap<>();
    private final Map<Integer, Integer> fileOfReading = new HashMap<>();

    private int reading;
    private long kept;
    private long inReading;

    public Spool(LongConsumer progress) {
        this(progress, RUN_BYTES);
    }

    Spool(LongConsumer progress, long runBytes) {
        this.progress = progress;
        this.runBytes = runBytes;
        this.parsed = new ExternalSorter(runBytes);
    }

    /** Takes encoded terms. They count only once their reading is {@link #keep kept}. */
    public void add(byte[] graph, byte[] subject, byte[] predicate, byte[] object) {
        parsed.add(Bytes.concat(Ints.toByteArray(reading), subject, graph, predicate, object));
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
        return byFile.computeIfAbsent(parts, count -> cut(count, (record, file) -> file % count));
    }

    public synchronized List<Part> bySubject(int parts) {
        return cut(parts, (record, file) -> {
            ByteBuffer terms = ByteBuffer.wrap(record).position(Integer.BYTES);
            Terms.skip(terms);
            int length = terms.position() - Integer.BYTES;
            return Math.floorMod(
                    Hashing.murmur3_32_fixed()
                            .hashBytes(record, Integer.BYTES, length)
                            .asInt(),
                    parts);
        });
    }

    public synchronized List<Part> bySubject(int parts, ToIntFunction<Node> partOf) {
        return cut(
                parts,
                (record, file) ->
                        partOf.applyAsInt(Terms.decode(ByteBuffer.wrap(record).position(Integer.BYTES))));
    }

    private List<Part> cut(int parts, ToIntBiFunction<byte[], Integer> partOf) {
        Preconditions.checkArgument(parts > 0, "parts must be positive");
        try (ExternalSorter sorter = new ExternalSorter(runBytes)) {
            parsed.sorted().forEachRemaining(record -> {
                Integer file = fileOfReading.get(Ints.fromByteArray(record));
                if (file != null) {
                    ByteBuffer.wrap(record).putInt(partOf.applyAsInt(record, file));
                    sorter.add(record);
                }
            });
            return write(Iterators.peekingIterator(sorter.sorted()), parts);
        }
    }

    private List<Part> write(PeekingIterator<byte[]> sorted, int parts) {
        SpillFile spill = new SpillFile();
        cuts.add(spill);
        List<Part> cut = new ArrayList<>();
        for (int part = 0; part < parts; part++) {
            long from = spill.end();
            long size = 0;
            while (sorted.hasNext() && Ints.fromByteArray(requireNonNull(sorted.peek())) == part) {
                byte[] record = requireNonNull(sorted.next());
                if (!sorted.hasNext() || !Arrays.equals(record, sorted.peek())) {
                    spill.append(record);
                    size++;
                }
            }
            cut.add(new Range(spill, from, spill.end(), size));
        }
        return List.copyOf(cut);
    }

    @Override
    public synchronized void close() {
        parsed.close();
        cuts.forEach(SpillFile::close);
    }

    private record Range(SpillFile spill, long from, long to, long size) implements Part {
        @Override
        public Iterator<Quad> iterator() {
            return Iterators.transform(spill.records(from, to), record -> {
                ByteBuffer terms = ByteBuffer.wrap(record).position(Integer.BYTES);
                Node subject = Terms.decode(terms);
                return Quad.create(Terms.decode(terms), subject, Terms.decode(terms), Terms.decode(terms));
            });
        }
    }
}
