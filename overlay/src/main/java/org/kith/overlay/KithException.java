package org.kith.overlay;

import org.jspecify.annotations.Nullable;

/** A failure that users can act on. The message names the cause, and is shown without a stack trace. */
public class KithException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public KithException(String message) {
        super(message);
    }

    public KithException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
