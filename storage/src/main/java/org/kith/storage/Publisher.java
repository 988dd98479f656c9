package org.kith.storage;

import com.google.common.collect.Iterators;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.storage.index.Index;
import org.kith.storage.kb.KnowledgeBase;
import org.kith.storage.read.Part;
import org.kith.storage.sparql.Changes;

/**
 * Keeps the index in step with one knowledge base. Each change is first made durable there, with a mark that is
 * cleared once the index has it too; so whatever is cut short can be finished. For one thread at a time.
 */
final class Publisher {
    private final String name;
    private final KnowledgeBase base;
    private final Index index;

    Publisher(String name, KnowledgeBase base, Index index) {
        this.name = name;
        this.base = base;
        this.index = index;
    }

    long load(Part part, Meter meter, LongConsumer published) {
        finish(meter);
        BitSet added = base.add(part);
        published.accept(part.size() - added.cardinality());
        if (!added.isEmpty()) {
            tellIndex(
                    () -> index.publish(part.iterator(), number -> added.get((int) number), meter, published::accept));
            base.published();
        }
        return added.cardinality();
    }

    /** Only after {@link #finish}. */
    UpdateReport apply(Changes changes, Meter meter) {
        long before = base.size();
        BitSet added = base.change(changes.added(), changes.removed());
        long deleted = before + added.cardinality() - base.size();
        if (base.unpublished()) {
            tellIndex(() -> {
                if (deleted > 0) {
                    withdraw(meter);
                }
                index.publish(changes.added().iterator(), number -> added.get((int) number), meter, count -> {});
            });
            base.published();
        }
        return new UpdateReport(added.cardinality(), deleted, changes.keptByOthers());
    }

    long unload(Meter meter, Progress progress) {
        long size = base.size();
        AtomicLong done = new AtomicLong();
        IntConsumer report = count -> progress.update("withdrawing", Math.min(size, done.addAndGet(count)), size);
        base.markUnloading();
        tellIndex(() -> base.withdrawn(
                earlier -> base.read(held -> index.withdrawAll(Iterators.concat(earlier, held), meter, report))));
        base.clear();
        return size;
    }

    void finish(Meter meter) {
        if (base.unloading()) {
            unload(meter, Progress.NONE);
        } else if (base.unpublished()) {
            tellIndex(() -> {
                withdraw(meter);
                base.read(quads -> index.publish(quads, number -> true, meter, count -> {}));
            });
            base.published();
        }
    }

    private void withdraw(Meter meter) {
        base.withdrawn(quads -> index.withdraw(quads, base::hasGraph, meter));
    }

    private void tellIndex(Runnable work) {
        try {
            work.run();
        } catch (KithException e) {
            throw new KithException(
                    "the knowledge base of " + name + " has the change, but not all of it is published: "
                            + e.getMessage() + "; its next load, update or unload finishes that",
                    e);
        }
    }
}
