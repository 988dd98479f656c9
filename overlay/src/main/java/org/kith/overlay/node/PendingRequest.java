package org.kith.overlay.node;

import org.kith.overlay.message.Message;
import org.kith.overlay.ring.Peer;

/** A request that waits for replies. */
abstract class PendingRequest {
    /** When {@link #overdue} is to be called, on the network's clock. */
    long due;

    abstract void reply(Peer from, Message reply, int bytes);

    /** Must either move {@link #due} or close the request. */
    abstract void overdue();

    /** Ends the request at once. */
    abstract void abandon(String why);
}
