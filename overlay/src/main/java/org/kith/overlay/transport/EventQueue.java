package org.kith.overlay.transport;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Tasks in order of time and, at equal times, of insertion. A four-way heap of numbers only: each task stays in one
 * slot, since moving a reference costs a visit to the object.
 */
final class EventQueue {
    /** Time, order and slot of each entry. Beyond the size, only the slots count: they are the free ones. */
    private long[] heap = new long[0];

    private @Nullable Runnable[] slots = new Runnable[0];
    private int size;

    /** When the first task is due, or {@code Long.MAX_VALUE}. */
    long firstTime() {
        return size == 0 ? Long.MAX_VALUE : heap[0];
    }

    long firstOrder() {
        return heap[1];
    }

    void add(long time, long order, Runnable task) {
        if (size == slots.length) {
            grow();
        }
        int slot = (int) heap[3 * size + 2];
        slots[slot] = task;
        int hole = size++;
        while (hole > 0 && !before((hole - 1) >>> 2, time, order)) {
            hole = move((hole - 1) >>> 2, hole);
        }
        put(hole, time, order, slot);
    }

    private void grow() {
        slots = Arrays.copyOf(slots, Math.max(64, 2 * size));
        heap = Arrays.copyOf(heap, 3 * slots.length);
        for (int free = size; free < slots.length; free++) {
            heap[3 * free + 2] = free;
        }
    }

    Runnable poll() {
        int slot = (int) heap[2];
        Runnable first = requireNonNull(slots[slot]);
        slots[slot] = null;
        size--;
        long time = heap[3 * size];
        long order = heap[3 * size + 1];
        int hole = 0;
        for (int child = 1; child < size; child = 4 * hole + 1) {
            int least = child;
            for (int other = child + 1; other < Math.min(child + 4, size); other++) {
                if (before(other, heap[3 * least], heap[3 * least + 1])) {
                    least = other;
                }
            }
            if (!before(least, time, order)) {
                break;
            }
            hole = move(least, hole);
        }
        move(size, hole);
        heap[3 * size + 2] = slot;
        return first;
    }

    private boolean before(int index, long time, long order) {
        return heap[3 * index] < time || (heap[3 * index] == time && heap[3 * index + 1] < order);
    }

    private int move(int from, int to) {
        put(to, heap[3 * from], heap[3 * from + 1], heap[3 * from + 2]);
        return from;
    }

    private void put(int index, long time, long order, long slot) {
        heap[3 * index] = time;
        heap[3 * index + 1] = order;
        heap[3 * index + 2] = slot;
    }
}
