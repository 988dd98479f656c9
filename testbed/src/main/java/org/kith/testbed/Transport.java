package org.kith.testbed;

import java.util.Locale;

/** What carries a testbed's messages. The nodes run the same code on each. */
public enum Transport {
    /** {@link #INPROC} while it fits the machine, and {@link #SIM} beyond. */
    AUTO,
    /** ZeroMQ over loopback TCP. Every link takes two descriptors, so it suits about a hundred nodes. */
    TCP,
    /** ZeroMQ within the process, where links take no descriptors. */
    INPROC,
    /** One event queue and a simulated clock. A seed fixes the whole run. */
    SIM;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
