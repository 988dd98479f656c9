package org.kith.overlay.transport;

import java.util.concurrent.CompletableFuture;

/** A way to run nodes in this process. */
public interface Network extends AutoCloseable {
    /** Makes room for one node at a site, which is the number by which {@link LinkDelay} knows it. */
    Host open(int site);

    /** The clock that all its nodes read, in nanoseconds from an arbitrary start. */
    long nanos();

    /** The calendar clock, for times that must mean something after a restart or on another machine. */
    long epochMillis();

    /** Waits for something that nodes will complete. Only for threads outside the nodes; the simulator runs in here. */
    <T> T await(CompletableFuture<T> future);

    /** Everything sent so far, for reports. */
    Traffic traffic();

    /** Stops every node on it. Closing the nodes after this is quicker than closing them one by one before. */
    @Override
    void close();
}
