package org.kith.storage.kb;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Multimaps;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.kith.storage.cancel.Cancellation;

/** A knowledge base on the heap. */
final class MemoryBase implements KnowledgeBase {
    private Set<Quad> quads = Set.of();
    private List<Quad> withdrawn = List.of();
    private boolean unpublished;
    private boolean unloading;
    private long serial;
    private volatile boolean keptLocal;

    @Override
    public BitSet change(Iterable<Quad> added, Iterable<Quad> removed) {
        // Whatever can fail happens before the first change.
        return apply(normal(added), normal(removed));
    }

    private static List<Quad> normal(Iterable<Quad> quads) {
        List<Quad> all = new ArrayList<>();
        for (Quad quad : quads) {
            Cancellation.check();
            all.add(
                    (quad.isTriple() || quad.isDefaultGraph())
                            ? Quad.create(Quad.defaultGraphIRI, quad.asTriple())
                            : quad);
        }
        return all;
    }

    private synchronized BitSet apply(List<Quad> added, List<Quad> removed) {
        if (quads.isEmpty()) {
            quads = new LinkedHashSet<>();
        }
        BitSet fresh = new BitSet();
        for (int i = 0; i < added.size(); i++) {
            fresh.set(i, quads.add(added.get(i)));
        }
        withdrawn = removed.stream().filter(quads::contains).distinct().toList();
        withdrawn.forEach(quads::remove);
        unpublished |= !fresh.isEmpty() || !withdrawn.isEmpty();
        return fresh;
    }

    @Override
    public synchronized boolean unpublished() {
        return unpublished;
    }

    @Override
    public synchronized void published() {
        unpublished = false;
        withdrawn = List.of();
    }

    @Override
    public void withdrawn(Consumer<Iterator<Quad>> reader) {
        reader.accept(withdrawn().iterator());
    }

    private synchronized List<Quad> withdrawn() {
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
        quads = Set.of();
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
        return quads.stream().anyMatch(quad -> quad.getGraph().equals(name));
    }

    @Override
    public synchronized long size() {
        return quads.size();
    }

    @Override
    public void read(Consumer<Iterator<Quad>> reader) {
        reader.accept(bySubject().values().iterator());
    }

    private synchronized ImmutableListMultimap<List<Node>, Quad> bySubject() {
        return Multimaps.index(quads, quad -> List.of(quad.getGraph(), quad.getSubject()));
    }

    @Override
    public synchronized void close() {
        quads = Set.of();
    }
}
