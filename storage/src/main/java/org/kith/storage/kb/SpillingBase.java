package org.kith.storage.kb;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterators;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;

/**
 * A knowledge base that stays on the heap while it is small, and then moves to another. Making a TDB2 database takes
 * as long as writing tens of thousands of quads, which is more than most nodes of a large testbed ever hold.
 */
final class SpillingBase implements KnowledgeBase {
    static final int MAX_ON_HEAP = 32_768;

    private final KnowledgeBase large;
    private volatile KnowledgeBase current = new MemoryBase();
    private long serial;
    private volatile boolean keptLocal;

    SpillingBase(KnowledgeBase large) {
        this.large = large;
    }

    @Override
    public synchronized BitSet change(Iterable<Quad> quads, Iterable<Quad> removed) {
        if (current == large) {
            return large.change(quads, removed);
        }
        Iterator<Quad> rest = quads.iterator();
        int held = (int) current.size();
        List<Quad> first = ImmutableList.copyOf(Iterators.limit(rest, MAX_ON_HEAP - held));
        if (!rest.hasNext()) {
            return current.change(first, removed);
        }
        List<Quad> moved = new ArrayList<>();
        current.read(old -> old.forEachRemaining(moved::add));
        BitSet all = large.change(() -> Iterators.concat(moved.iterator(), first.iterator(), rest), removed);
        BitSet fresh = all.get(held, Math.max(held, all.length()));
        if (fresh.isEmpty() && large.size() == held && !current.unpublished()) {
            large.published();
        }
        current = large;
        return fresh;
    }

    @Override
    public boolean unpublished() {
        return current.unpublished();
    }

    @Override
    public synchronized void published() {
        current.published();
    }

    @Override
    public void withdrawn(Consumer<Iterator<Quad>> reader) {
        current.withdrawn(reader);
    }

    @Override
    public synchronized void markUnloading() {
        current.markUnloading();
    }

    @Override
    public boolean unloading() {
        return current.unloading();
    }

    @Override
    public synchronized void clear() {
        current.clear();
        current = new MemoryBase();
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
    public boolean hasGraph(Node name) {
        return current.hasGraph(name);
    }

    @Override
    public long size() {
        return current.size();
    }

    @Override
    public void read(Consumer<Iterator<Quad>> reader) {
        current.read(reader);
    }

    @Override
    public synchronized void close() {
        current = large;
        large.close();
    }
}
