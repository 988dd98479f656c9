package org.kith.overlay.transport;

import org.kith.overlay.message.Message;

/**
 * The disk work that a node has waiting, and the messages that this keeps in memory. While there is too much, new
 * questions are dropped, and their askers try again.
 */
final class Backlog {
    static final int MOST_TASKS = 10_000;
    private static final long MOST_BYTES = 256L << 20;

    /** Calls of lower services keep the ring and the replicas whole. A node that dropped them would seem dead. */
    private static final int FIRST_SHED_SERVICE = 16;

    private int tasks;
    private long bytes;
    private int unclaimed;

    synchronized boolean sheds(Message message) {
        return (tasks >= MOST_TASKS || bytes >= MOST_BYTES)
                && (message instanceof Message.Routed
                        || (message instanceof Message.Call call && call.service() >= FIRST_SHED_SERVICE));
    }

    /** The first task that the handling starts is charged with the message's size. */
    void during(int messageBytes, Runnable handling) {
        offer(messageBytes);
        try {
            handling.run();
        } finally {
            offer(0);
        }
    }

    private synchronized void offer(int messageBytes) {
        unclaimed = messageBytes;
    }

    /** Returns what to {@link #remove} when the task is done. */
    synchronized int add() {
        int charge = unclaimed;
        unclaimed = 0;
        tasks++;
        bytes += charge;
        return charge;
    }

    synchronized void remove(int charge) {
        tasks--;
        bytes -= charge;
    }
}
