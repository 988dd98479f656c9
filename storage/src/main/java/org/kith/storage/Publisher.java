package org.kith.storage;

import com.google.common.collect.Iterators;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.storage.association.directory.BaseRegistration;
import org.kith.storage.index.Index;
import org.kith.storage.index.write.ChangeSink;
import org.kith.storage.kb.KnowledgeBase;
import org.kith.storage.read.Part;
import org.kith.storage.read.spool.Difference;
import org.kith.storage.sparql.update.Changes;

/**
 * Keeps the index in step with one knowledge base. Each change is first made durable there, with a mark that is
 * cleared once the index has it too; so whatever is cut short can be finished. For one thread at a time.
 */
final class Publisher {
    private final String name;
    private final KnowledgeBase base;
    private final Index index;
    private final BaseRegistration listing;
    private final Restoration restoration;
    private boolean enlisted;
    private volatile boolean stalled = true;

    Publisher(String name, KnowledgeBase base, Index index, BaseRegistration listing, Restoration restoration) {
        this.restoration = restoration;
        this.name = name;
        this.base = base;
        this.index = index;
        this.listing = listing;
    }

    /** A knowledge base is shared in one way as a whole, so that nothing is published by a slip. */
    void check(Sharing sharing) {
        if (base.size() > 0 && !base.unloading() && base.keptLocal() != (sharing == Sharing.KEEP_LOCAL)) {
            throw new KithException("the knowledge base of " + name
                    + (base.keptLocal()
                            ? " is kept local; load with --keep-local"
                            : " is published; load without --keep-local")
                    + ", at another node, or after an unload");
        }
    }

    long load(Part part, Sharing sharing, Meter meter, LongConsumer published) {
        prepare(sharing, meter);
        return change(part, part.size(), List.of(), meter, published).added();
    }

    ReplaceReport replace(Part part, Sharing sharing, Meter meter, LongConsumer published) {
        prepare(sharing, meter);
        try (Difference surplus = Difference.of(base::read, base.size() == 0 ? List.of() : part)) {
            return change(part, part.size(), surplus, meter, published);
        }
    }

    private void prepare(Sharing sharing, Meter meter) {
        finish(meter);
        check(sharing);
        base.keepLocal(sharing == Sharing.KEEP_LOCAL);
    }

    /** Only after {@link #finish}. */
    UpdateReport apply(Changes changes, Meter meter) {
        ReplaceReport done = change(changes.added(), changes.added().size(), changes.removed(), meter, count -> {});
        return new UpdateReport(done.added(), done.removed(), changes.keptByOthers());
    }

    /** Changes the knowledge base in one transaction, and then tells the index of only what did change. */
    private ReplaceReport change(
            Iterable<Quad> quads, long count, Iterable<Quad> unwanted, Meter meter, LongConsumer published) {
        long before = base.size();
        BitSet added = base.change(quads, unwanted);
        long removed = before + added.cardinality() - base.size();
        published.accept(count - added.cardinality());
        if (base.unpublished()) {
            index.learn(quads);
            tellIndex(meter, () -> {
                if (removed > 0) {
                    withdraw(meter);
                }
                sink().publish(quads.iterator(), number -> added.get((int) number), meter, published::accept);
            });
            base.published();
        }
        return new ReplaceReport(added.cardinality(), removed);
    }

    long unload(Meter meter, Progress progress) {
        listing.resume(meter);
        long size = base.size();
        AtomicLong done = new AtomicLong();
        IntConsumer report = count -> progress.update("withdrawing", Math.min(size, done.addAndGet(count)), size);
        base.markUnloading();
        tellIndex(
                meter,
                () -> base.withdrawn(earlier ->
                        base.read(held -> sink().withdrawAll(Iterators.concat(earlier, held), meter, report))));
        enlisted = false;
        index.publishers().resign(meter);
        listing.clear();
        base.keepLocal(false);
        return size;
    }

    void finish(Meter meter) {
        if (!enlisted && base.size() > 0) {
            enlist(meter);
        }
        listing.resume(meter);
        restoration.ifAsked(() -> restore(meter));
        if (base.unloading()) {
            unload(meter, Progress.NONE);
        } else if (base.unpublished()) {
            tellIndex(meter, () -> {
                withdraw(meter);
                base.read(quads -> sink().publish(quads, number -> true, meter, count -> {}));
            });
            base.published();
        }
    }

    /** Once in each life of the node, before it writes anything. */
    private void enlist(Meter meter) {
        if (index.publishers().enlist(meter)) {
            restore(meter);
        }
        enlisted = true;
    }

    /** Writes all that the knowledge base holds again, and removes from the index whatever else this peer has there. */
    private void restore(Meter meter) {
        index.publishers().enlist(meter);
        listing.resume(meter);
        listing.enter(meter);
        if (base.keptLocal()) {
            base.read(quads -> sink().publish(quads, number -> true, meter, count -> {}));
        } else {
            long serial = base.nextSerial();
            base.read(quads -> index.restore(quads, serial, meter));
        }
        index.publishers().reinstate(meter);
    }

    private void withdraw(Meter meter) {
        base.withdrawn(quads -> sink().withdraw(quads, base::hasGraph, meter));
    }

    /** Whether a change that is on record would be one that nobody is working on. From any thread. */
    boolean stalled() {
        return stalled;
    }

    private ChangeSink sink() {
        return base.keptLocal() ? index.mentionsOf(base) : index;
    }

    private void tellIndex(Meter meter, Runnable work) {
        boolean done = false;
        try {
            stalled = false;
            if (!enlisted) {
                enlist(meter);
            }
            index.publishers().change(() -> listing.around(work, meter), meter);
            done = true;
        } catch (KithException e) {
            throw new KithException(
                    "the knowledge base of " + name + " has the change, but not all of it is published: "
                            + e.getMessage() + "; its next load, update or unload finishes that",
                    e);
        } finally {
            stalled = !done;
        }
    }
}
