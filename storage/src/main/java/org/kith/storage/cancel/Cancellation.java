package org.kith.storage.cancel;

import java.util.concurrent.CancellationException;

/** Turns an interrupt into a {@link CancellationException}, at points where stopping is safe. */
public final class Cancellation {
    private Cancellation() {}

    /** Clears the thread's interrupt, if it has one, and then throws. Also heeds a {@link TimeLimit}. */
    public static void check() {
        if (Thread.interrupted()) {
            throw new CancellationException("cancelled");
        }
        TimeLimit.tick();
    }
}
