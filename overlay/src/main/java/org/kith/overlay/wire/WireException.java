package org.kith.overlay.wire;

import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;

/** Bytes that are not the message they should be. */
public final class WireException extends KithException {
    private static final long serialVersionUID = 1L;

    WireException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
