package org.kith.overlay.link;

import org.kith.overlay.Internal;

/** A frame that was not taken. The message says what the other end did, and reads on from its name. */
@Internal
public final class DroppedException extends Exception {
    private static final long serialVersionUID = 1L;

    private final Drop reason;
    private final boolean refusal;

    /** Has no stack trace, so that a flood of bad frames is cheap. */
    DroppedException(Drop reason, String message, boolean refusal) {
        super(message, null, false, false);
        this.refusal = refusal;
        this.reason = reason;
    }

    DroppedException(Drop reason, String message) {
        this(reason, message, false);
    }

    /** Whether it is the other end that has dropped a frame, and says so. */
    public boolean isRefusal() {
        return refusal;
    }

    public Drop reason() {
        return reason;
    }
}
