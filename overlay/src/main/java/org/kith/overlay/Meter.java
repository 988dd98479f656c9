package org.kith.overlay;

/** Adds up what one operation costs, across all its requests. Safe to share between threads. */
public final class Meter {
    private int hops;
    private long messages;
    private long bytes;

    /** The longest chain so far. A request that is sent now continues it. */
    @Internal
    public synchronized int hops() {
        return hops;
    }

    /** Counts the messages of one finished branch, whose chain is {@code chain} hops long from the operation's start. */
    public synchronized void add(int chain, long moreMessages, long moreBytes) {
        hops = Math.max(hops, chain);
        messages += moreMessages;
        bytes += moreBytes;
    }

    public synchronized Cost cost(long millis) {
        return new Cost(hops, messages, bytes, millis);
    }
}
