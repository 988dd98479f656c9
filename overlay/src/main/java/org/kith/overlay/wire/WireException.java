package org.kith.overlay.wire;

import org.kith.overlay.KithException;

/** Bytes that are not the message they should be. */
public final class WireException extends KithException {
    private static final long serialVersionUID = 1L;

    WireException(String message, Throwable cause) {
        super(message, cause);
    }
}
