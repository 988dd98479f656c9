package org.kith.overlay.rpc;

import org.kith.overlay.KithException;

/** A node is there, but will not talk: it has another key or version. To wait for it is of no use. */
public final class RefusedException extends KithException {
    private static final long serialVersionUID = 1L;

    RefusedException(String message) {
        super(message);
    }
}
