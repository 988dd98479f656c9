package org.kith.storage.read.spool;

import com.google.common.collect.Iterators;
import com.google.common.primitives.Bytes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Internal;
import org.kith.storage.cancel.Cancellation;
import org.kith.storage.term.Terms;

/** The quads of one set that another lacks. Both are sorted in temporary files, so memory does not grow with them. */
@Internal
public final class Difference implements Iterable<Quad>, AutoCloseable {
    // The last byte of a record. A quad that is in both sets sorts first as wanted, and right after that as held.
    private static final byte WANTED = 0;
    private static final byte HELD = 1;

    private final SpillFile spill = new SpillFile();
    private final SpilledRecords surplus = new SpilledRecords(spill, SpilledRecords.BLOCK_BYTES);

    private Difference() {}

    /**
     * The quads that are held and not wanted.
     *
     * @param held gives a reader its quads, each once
     */
    public static Difference of(Consumer<Consumer<Iterator<Quad>>> held, Iterable<Quad> wanted) {
        Difference difference = new Difference();
        try (ExternalSorter sorter = new ExternalSorter(Spool.RUN_BYTES)) {
            held.accept(quads -> quads.forEachRemaining(quad -> sorter.add(record(quad, HELD))));
            wanted.forEach(quad -> sorter.add(record(quad, WANTED)));
            difference.collect(sorter.sorted());
            return difference;
        } catch (RuntimeException | Error e) {
            difference.close();
            throw e;
        }
    }

    private static byte[] record(Quad quad, byte side) {
        Cancellation.check();
        Node graph = quad.isTriple() || quad.isDefaultGraph() ? Quad.defaultGraphIRI : quad.getGraph();
        return Bytes.concat(
                Terms.encode(graph),
                Terms.encode(quad.getSubject()),
                Terms.encode(quad.getPredicate()),
                Terms.encode(quad.getObject()),
                new byte[] {side});
    }

    private void collect(Iterator<byte[]> sorted) {
        byte[] previous = {WANTED};
        while (sorted.hasNext()) {
            byte[] record = sorted.next();
            int end = record.length - 1;
            if (record[end] == HELD && !Arrays.equals(record, 0, end, previous, 0, previous.length - 1)) {
                surplus.append(record);
            }
            previous = record;
        }
        surplus.finish();
    }

    @Override
    public Iterator<Quad> iterator() {
        return Iterators.transform(surplus.iterator(), record -> {
            ByteBuffer terms = ByteBuffer.wrap(record);
            return Quad.create(Terms.decode(terms), Terms.decode(terms), Terms.decode(terms), Terms.decode(terms));
        });
    }

    @Override
    public void close() {
        spill.close();
    }
}
