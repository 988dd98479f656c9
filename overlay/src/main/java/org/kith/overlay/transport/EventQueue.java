package org.kith.overlay.transport;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Tasks in order of time and, at equal times, of insertion. A four-way heap on primitive arrays. */
final class EventQueue {
    private long[] keys = new long[128];
    private @Nullable Runnable[] tasks = new Runnable[64];
    private int size;

    /** When the first task is due, or {@code Long.MAX_VALUE}. */
    long firstTime() {
        return size == 0 ? Long.MAX_VALUE : keys[0];
    }

    long firstOrder() {
        return keys[1];
    }

    void add(long time, long order, Runnable task) {
        if (size == tasks.length) {
            keys = Arrays.copyOf(keys, 4 * size);
            tasks = Arrays.copyOf(tasks, 2 * size);
        }
        int hole = size++;
        while (hole > 0 && !before((hole - 1) >>> 2, time, order)) {
            hole = move((hole - 1) >>> 2, hole);
        }
        put(hole, time, order, task);
    }

    Runnable poll() {
        Runnable first = requireNonNull(tasks[0]);
        size--;
        long time = keys[2 * size];
        long order = keys[2 * size + 1];
        Runnable last = tasks[size];
        int hole = 0;
        for (int child = 1; child < size; child = 4 * hole + 1) {
            int least = child;
            for (int other = child + 1; other < Math.min(child + 4, size); other++) {
                if (before(other, keys[2 * least], keys[2 * least + 1])) {
                    least = other;
                }
            }
            if (!before(least, time, order)) {
                break;
            }
            hole = move(least, hole);
        }
        put(hole, time, order, last);
        tasks[size] = null;
        return first;
    }

    private boolean before(int index, long time, long order) {
        return keys[2 * index] < time || (keys[2 * index] == time && keys[2 * index + 1] < order);
    }

    private int move(int from, int to) {
        put(to, keys[2 * from], keys[2 * from + 1], tasks[from]);
        return from;
    }

    private void put(int index, long time, long order, @Nullable Runnable task) {
        keys[2 * index] = time;
        keys[2 * index + 1] = order;
        tasks[index] = task;
    }
}
