package org.kith.overlay.link;

import org.kith.overlay.Internal;
import org.zeromq.ZMQ;
import zmq.Msg;

/** Bounds what ZeroMQ takes in before a {@link Channel} has seen it. */
@Internal
public final class Sockets {
    /** With this many frames unread, a connection is no longer read, and TCP slows its sender. */
    private static final int UNREAD_FRAMES = 128;

    private Sockets() {}

    /**
     * A larger frame ends its connection. ZeroMQ would collect a message of endless frames, since its limits count only
     * whole messages, so each frame is made a message of its own as it is read.
     *
     * @param onFurtherFrame told on ZeroMQ's thread of each frame that promised another
     */
    public static void bound(ZMQ.Socket socket, Runnable onFurtherFrame) {
        socket.setMaxMsgSize(Channel.FRAME_BYTES);
        socket.setRcvHWM(UNREAD_FRAMES);
        socket.setMsgAllocator(size -> new Msg(size) {
            @Override
            public void setFlags(int flags) {
                if ((flags & MORE) != 0) {
                    onFurtherFrame.run();
                }
                super.setFlags(flags & ~MORE);
            }
        });
    }
}
