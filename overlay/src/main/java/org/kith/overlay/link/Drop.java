package org.kith.overlay.link;

import org.kith.overlay.Internal;

/** Why traffic was dropped. */
@Internal
public enum Drop {
    /** It is not Kith's, or does not decode. */
    DAMAGED,
    /** The other end speaks another version of the protocol. */
    VERSION,
    /** The other end has another key, or only one end has a key. */
    KEY,
    /** Its seal is false. It was altered, or recorded on another connection. */
    FORGED,
    /** It was seen on this connection before. */
    REPLAYED,
    /** It was sealed for a connection that has ended, as when a node restarts. */
    STALE,
    /** It is a message of several ZeroMQ frames, or larger than a node takes. */
    OVERSIZE,
    /** The node has too much work waiting. */
    OVERLOAD,
    /** The queue to a peer is full, or the peer cannot be dialled. */
    UNSENT
}
