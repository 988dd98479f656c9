package org.kith.overlay.rpc;

import java.util.concurrent.CancellationException;

/**
 * One end of a conversation. Messages arrive whole and in order, and travel in pieces of bounded size, so that a slow
 * reader slows the writer. The two ends take turns. Both methods block, and give a {@link CancellationException} when
 * the thread is interrupted or the caller has hung up.
 */
public interface Conversation {
    void send(byte[] message);

    byte[] receive();
}
