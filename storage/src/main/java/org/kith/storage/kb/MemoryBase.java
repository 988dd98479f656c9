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
    private boolean unpublished;

    @Override
    public BitSet add(Iterable<Quad> more) {
        // Whatever can fail happens before the first change.
        List<Quad> all = new ArrayList<>();
        for (Quad quad : more) {
            Cancellation.check();
            all.add(
                    (quad.isTriple() || quad.isDefaultGraph())
                            ? Quad.create(Quad.defaultGraphIRI, quad.asTriple())
                            : quad);
        }
        return insert(all);
    }

    private synchronized BitSet insert(List<Quad> all) {
        if (quads.isEmpty() && !all.isEmpty()) {
            quads = new LinkedHashSet<>();
        }
        BitSet fresh = new BitSet();
        for (int i = 0; i < all.size(); i++) {
            fresh.set(i, quads.add(all.get(i)));
        }
        unpublished |= !fresh.isEmpty();
        return fresh;
    }

    @Override
    public synchronized boolean unpublished() {
        return unpublished;
    }

    @Override
    public synchronized void published() {
        unpublished = false;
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
