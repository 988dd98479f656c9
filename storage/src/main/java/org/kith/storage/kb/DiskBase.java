package org.kith.storage.kb;

import com.google.common.base.Preconditions;
import com.google.common.collect.AbstractIterator;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.kith.storage.cancel.Cancellation;

/** A knowledge base in TDB2. */
final class DiskBase implements KnowledgeBase {
    private static final int PAGE = 4096;

    private record Summary(long size, boolean unpublished, boolean unloading) {}

    private final BaseFolder folder;

    // Remembered, so that asking does not open the database. Written only while holding this base's lock.
    private volatile @Nullable Summary summary;
    private volatile boolean closed;

    DiskBase(BaseFolder folder) {
        this.folder = folder;
    }

    @Override
    public synchronized BitSet change(Iterable<Quad> quads, Iterable<Quad> removed) {
        Optional<Path> database = database();
        Iterator<Quad> all = quads.iterator();
        if (!all.hasNext() && (Iterables.isEmpty(removed) || database.isEmpty())) {
            return new BitSet();
        }
        Path place = database.orElseGet(folder::draft);
        BitSet fresh = new BitSet();
        Summary after;
        summary = null;
        try (TdbTransaction session = TdbTransaction.begin(place, TxnType.WRITE)) {
            long before = session.call(QuadTables::size);
            for (int start = 0; all.hasNext(); start = Math.addExact(start, PAGE)) {
                List<Quad> page = ImmutableList.copyOf(Iterators.limit(all, PAGE));
                int first = start;
                Cancellation.check();
                session.run(tables -> {
                    for (int i = 0; i < page.size(); i++) {
                        fresh.set(first + i, tables.add(page.get(i)));
                    }
                });
            }
            long gone = remove(session, removed);
            boolean changed = !fresh.isEmpty() || gone > 0;
            if (changed) {
                session.run(tables -> tables.note(before + fresh.cardinality() - gone, true));
            }
            after = session.call(DiskBase::summary);
            Cancellation.check();
            if (changed) {
                session.commit();
            }
        }
        if (database.isEmpty()) {
            folder.adopt(place);
        }
        summary = after;
        return fresh;
    }

    private static long remove(TdbTransaction session, Iterable<Quad> quads) {
        long gone = 0;
        for (List<Quad> page : Iterables.partition(quads, PAGE)) {
            Cancellation.check();
            gone += session.call(
                    tables -> page.stream().filter(tables::withdraw).count());
        }
        return gone;
    }

    @Override
    public boolean unpublished() {
        return summary().unpublished();
    }

    @Override
    public synchronized void published() {
        Summary before = summary();
        if (before.unpublished()) {
            write(tables -> {
                tables.forgetWithdrawn();
                tables.note(before.size(), false);
            });
            if (!before.unloading()) {
                Compaction.ifDue(folder, database().orElseThrow(), before.size());
            }
        }
    }

    @Override
    public synchronized void markUnloading() {
        if (database().isPresent()) {
            write(QuadTables::markUnloading);
        }
    }

    private void write(Consumer<QuadTables> work) {
        summary = null;
        try (TdbTransaction session = TdbTransaction.begin(database().orElseThrow(), TxnType.WRITE)) {
            session.run(work);
            Summary after = session.call(DiskBase::summary);
            session.commit();
            summary = after;
        }
    }

    @Override
    public boolean unloading() {
        return summary().unloading();
    }

    @Override
    public synchronized void clear() {
        summary = null;
        database().ifPresent(folder::discard);
    }

    @Override
    public long nextSerial() {
        return folder.nextSerial();
    }

    @Override
    public boolean keptLocal() {
        return folder.keptLocal();
    }

    @Override
    public void keepLocal(boolean local) {
        folder.keepLocal(local);
    }

    @Override
    public boolean hasGraph(Node name) {
        Optional<Path> database = database();
        if (database.isEmpty()) {
            return false;
        }
        try (TdbTransaction session = TdbTransaction.begin(database.get(), TxnType.READ)) {
            return session.call(tables -> tables.hasGraph(name));
        }
    }

    @Override
    public long size() {
        return summary().size();
    }

    private Summary summary() {
        Summary known = summary;
        return known != null ? known : readSummary();
    }

    private synchronized Summary readSummary() {
        Summary found = new Summary(0, false, false);
        Optional<Path> database = database();
        if (database.isPresent()) {
            try (TdbTransaction session = TdbTransaction.begin(database.get(), TxnType.READ)) {
                found = session.call(DiskBase::summary);
            }
        }
        summary = found;
        return found;
    }

    private static Summary summary(QuadTables tables) {
        return new Summary(tables.size(), tables.unpublished(), tables.unloading());
    }

    @Override
    public void read(Consumer<Iterator<Quad>> reader) {
        read(QuadTables::all, reader);
    }

    @Override
    public void withdrawn(Consumer<Iterator<Quad>> reader) {
        read(QuadTables::withdrawn, reader);
    }

    private void read(Function<QuadTables, Iterator<Quad>> which, Consumer<Iterator<Quad>> reader) {
        Optional<Path> database = database();
        if (database.isEmpty()) {
            reader.accept(Collections.emptyIterator());
            return;
        }
        try (TdbTransaction session = TdbTransaction.begin(database.get(), TxnType.READ)) {
            Iterator<Quad> all = session.call(which);
            reader.accept(Iterators.concat(new AbstractIterator<Iterator<Quad>>() {
                @Override
                protected @Nullable Iterator<Quad> computeNext() {
                    Cancellation.check();
                    List<Quad> page = session.call(tables -> ImmutableList.copyOf(Iterators.limit(all, PAGE)));
                    return page.isEmpty() ? endOfData() : page.iterator();
                }
            }));
        }
    }

    private Optional<Path> database() {
        Preconditions.checkState(!closed, "the knowledge base is closed");
        return folder.database();
    }

    @Override
    public synchronized void close() {
        closed = true;
        folder.close();
    }
}
