package org.kith.storage.sparql;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.kith.overlay.KithException;

/**
 * The sizes that evaluation keeps to.
 *
 * @param block how many rows go into one call at most
 * @param rows how many rows one step may hold in memory
 */
record Limits(int block, long rows) {
    private static final int BLOCK = 16_384;
    private static final int HEAP_BYTES_PER_ROW = 1024;

    static Limits standard() {
        return new Limits(BLOCK, Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_ROW);
    }

    void check(long held) {
        if (held > rows) {
            throw new KithException(
                    "the query needs more than " + rows + " rows in memory, which is the limit for this heap;"
                            + " narrow it, add a LIMIT, or give Java more memory");
        }
    }

    <T> List<T> hold(Iterator<T> items) {
        List<T> held = new ArrayList<>();
        while (items.hasNext()) {
            held.add(items.next());
            check(held.size());
        }
        return held;
    }
}
