package org.kith.storage.association;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Supplier;
import org.kith.storage.association.search.SearchContext;

/** Keeps the N items of lowest cost, or as many as fit in memory. In a tie the earlier item stays. */
final class TopK<T> {
    record Entry<T>(T value, double cost, long number) {
        /** Zero if the cost is zero, as in a search that is not ranked. */
        double interest() {
            return cost == 0 ? 0 : 1 / cost;
        }
    }

    /** A rough size of an entry with its value, which must hold numbers and no decoded terms. */
    private static final int BYTES = 256;

    private final SearchContext search;
    private final Comparator<Entry<T>> bestFirst =
            Comparator.<Entry<T>>comparingDouble(Entry::cost).thenComparingLong(Entry::number);
    private final Queue<Entry<T>> kept = new PriorityQueue<>(bestFirst.reversed());
    private int most;
    private long offered;

    TopK(SearchContext search, int most) {
        this.search = search;
        this.most = most;
    }

    /** The value is made only if it is kept. */
    void offer(double cost, Supplier<T> value) {
        offered++;
        if (kept.size() < most && kept.size() >= PathQuery.LISTED && !search.reserve(BYTES)) {
            most = kept.size();
        }
        if (kept.size() == most) {
            if (kept.element().cost <= cost) {
                return;
            }
            kept.remove();
        }
        kept.add(new Entry<>(value.get(), cost, offered));
    }

    long offered() {
        return offered;
    }

    List<Entry<T>> sorted() {
        return kept.stream().sorted(bestFirst).toList();
    }
}
