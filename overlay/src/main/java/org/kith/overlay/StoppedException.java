package org.kith.overlay;

/** Something was asked of a node that has been closed. */
@Internal
public final class StoppedException extends KithException {
    public static final String REASON = "the node has stopped";

    private static final long serialVersionUID = 1L;

    public StoppedException() {
        super(REASON);
    }
}
