package org.kith.storage.index.write;

import java.time.Duration;

/**
 * How many quads go into a publisher's next batch. Large batches compress better and share more references and commits.
 * But one that takes longer than its timeout is sent again, which adds to the overload; so on a busy machine or a slow
 * disk they shrink, and the load only gets slower.
 */
public final class BatchSize {
    /** Below this a batch's time goes to syncs and round trips, and smaller ones would only make more of those. */
    private static final int LEAST = 1024;

    private static final int MOST = 16_384;

    private final long timeoutNanos;
    private volatile int quads = 8192;

    public BatchSize(Duration timeout) {
        timeoutNanos = timeout.toNanos();
    }

    public int quads() {
        return quads;
    }

    /** A batch is two requests in a row, each of which is repeated after two timeouts. From one thread at a time. */
    public void took(int sent, long nanos) {
        if (nanos > 2 * timeoutNanos) {
            quads = Math.max(LEAST, Math.min(quads, sent / 2));
        } else {
            quads = Math.min(MOST, Math.max(quads, sent + (nanos < timeoutNanos ? sent : sent / 8)));
        }
    }
}
