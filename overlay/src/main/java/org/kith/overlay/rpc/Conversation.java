package org.kith.overlay.rpc;

import java.util.concurrent.CancellationException;

/**
 * One end of an exchange of messages between a client and a node, which take turns. Messages arrive whole and in order,
 * and a slow reader slows the writer. Both methods block, and give a {@link CancellationException} when the thread is
 * interrupted or the client has gone.
 */
public interface Conversation {
    void send(byte[] message);

    byte[] receive();
}
