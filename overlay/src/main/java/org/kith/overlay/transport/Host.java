package org.kith.overlay.transport;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.kith.overlay.Internal;
import org.kith.overlay.message.Envelope;

/**
 * One node's transport and scheduler. Its tasks, timers and arrivals run one at a time, on what is called the node's
 * thread, and must never block. After {@link #close} none runs, sending and scheduling do nothing, and work fails.
 */
public interface Host {

    /** Takes the messages that arrive. */
    @Internal
    @FunctionalInterface
    interface Receiver {
        void receive(Envelope envelope, int bytes);
    }

    Network network();

    String address();

    /** Called once, before anyone is told the address. */
    @Internal
    void listen(Receiver receiver);

    /** Sends without any promise of arrival, and returns the encoded size. On the node's thread only. */
    @Internal
    int send(String address, Envelope envelope);

    /** Drops the connection to a peer that does not answer, so that the next message dials anew. */
    @Internal
    void hangUp(String address);

    /** Runs a task on the node's thread. May be called from any thread. */
    void execute(Runnable task);

    /** Runs a task after a delay. On the node's thread only. */
    void schedule(long delayNanos, Runnable task);

    /** Runs disk work elsewhere, in the order given, and completes on the node's thread. */
    <T> CompletableFuture<T> work(Supplier<T> task);

    /** The same, but ahead of the work that has not begun. */
    @Internal
    default <T> CompletableFuture<T> urgentWork(Supplier<T> task) {
        return work(task);
    }

    /** Stops the node as a crash would, after the disk work that has been handed in. Not on the node's thread. */
    void close();
}
