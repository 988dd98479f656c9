package org.kith.storage.kb;

import java.util.BitSet;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.kith.storage.cancel.Cancellation;

/** A knowledge base on the heap. */
final class MemoryBase implements KnowledgeBase {
    private PackedQuads quads = new PackedQuads();
    private RecordLog withdrawn = new RecordLog();
    private boolean unpublished;
    private boolean unloading;
    private long serial;
    private volatile boolean keptLocal;

    @Override
    public BitSet change(Iterable<Quad> added, Iterable<Quad> removed) {
        // Whatever can fail happens before the first change.
        return apply(encode(added), encode(removed));
    }

    private static RecordLog encode(Iterable<Quad> quads) {
        RecordLog all = new RecordLog();
        for (Quad quad : quads) {
            Cancellation.check();
            all.append(PackedQuads.encode(quad));
        }
        return all;
    }

    private synchronized BitSet apply(RecordLog added, RecordLog removed) {
        BitSet fresh = new BitSet();
        for (int i = 0; i < added.size(); i++) {
            fresh.set(i, quads.add(added.get(i)));
        }
        withdrawn = new RecordLog();
        for (int i = 0; i < removed.size(); i++) {
            byte[] quad = removed.get(i);
            if (quads.remove(quad)) {
                withdrawn.append(quad);
            }
        }
        quads = quads.compacted();
        unpublished |= !fresh.isEmpty() || withdrawn.size() > 0;
        return fresh;
    }

    @Override
    public synchronized boolean unpublished() {
        return unpublished;
    }

    @Override
    public synchronized void published() {
        unpublished = false;
        withdrawn = new RecordLog();
    }

    @Override
    public void withdrawn(Consumer<Iterator<Quad>> reader) {
        RecordLog gone = withdrawn();
        reader.accept(PackedQuads.decode(
                IntStream.range(0, gone.size()).mapToObj(gone::get).iterator()));
    }

    private synchronized RecordLog withdrawn() {
        return withdrawn;
    }

    @Override
    public synchronized void markUnloading() {
        unloading = true;
    }

    @Override
    public synchronized boolean unloading() {
        return unloading;
    }

    @Override
    public synchronized void clear() {
        quads = new PackedQuads();
        unloading = false;
        published();
    }

    @Override
    public synchronized long nextSerial() {
        return ++serial;
    }

    @Override
    public boolean keptLocal() {
        return keptLocal;
    }

    @Override
    public void keepLocal(boolean local) {
        keptLocal = local;
    }

    @Override
    public synchronized boolean hasGraph(Node name) {
        return quads.hasGraph(name);
    }

    @Override
    public synchronized long size() {
        return quads.size();
    }

    @Override
    public void read(Consumer<Iterator<Quad>> reader) {
        reader.accept(snapshot());
    }

    private synchronized Iterator<Quad> snapshot() {
        return quads.snapshot();
    }

    @Override
    public synchronized void close() {
        quads = new PackedQuads();
    }
}
