package org.kith.storage.association;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Supplier;
import org.kith.storage.association.search.Search;

/** The so many least dull of all that are offered. Of equals, the earlier stays. */
final class Best<T> {
    record Entry<T>(T value, double dullness, long number) {
        /** Nothing where all are equally dull, as in a search that is not ranked. */
        double interest() {
            return dullness == 0 ? 0 : 1 / dullness;
        }
    }

    /** A rough size of an entry with its value. */
    private static final int BYTES = 512;

    private final Search search;
    private final int most;
    private final Comparator<Entry<T>> bestFirst =
            Comparator.<Entry<T>>comparingDouble(Entry::dullness).thenComparingLong(Entry::number);
    private final Queue<Entry<T>> kept = new PriorityQueue<>(bestFirst.reversed());
    private long offered;

    Best(Search search, int most) {
        this.search = search;
        this.most = most;
    }

    /** The value is made only if it is kept. */
    void offer(double dullness, Supplier<T> value) {
        offered++;
        if (kept.size() == most) {
            if (kept.element().dullness <= dullness) {
                return;
            }
            kept.remove();
        }
        kept.add(new Entry<>(value.get(), dullness, offered));
        search.checkMemory((long) BYTES * kept.size());
    }

    long offered() {
        return offered;
    }

    List<Entry<T>> sorted() {
        return kept.stream().sorted(bestFirst).toList();
    }
}
