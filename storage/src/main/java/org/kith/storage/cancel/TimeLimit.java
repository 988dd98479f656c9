package org.kith.storage.cancel;

import com.google.common.base.Stopwatch;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;

/** A limit on the real time of what one thread does. It is heeded wherever an interrupt is. */
public final class TimeLimit {
    private static final ThreadLocal<@Nullable TimeLimit> CURRENT = new ThreadLocal<>();

    /** Reading the clock costs more than most rows do. */
    private static final int TICKS_PER_READING = 64;

    private final Duration limit;
    private final @Nullable TimeLimit outer;
    private final Stopwatch watch = Stopwatch.createStarted();
    private int ticks;

    private TimeLimit(Duration limit, @Nullable TimeLimit outer) {
        this.limit = limit;
        this.outer = outer;
    }

    /**
     * Does the work on this thread, and ends it with a {@link KithException} once it has taken too long. A limit that is in
     * force already stays so.
     */
    public static <T> T within(Duration limit, Supplier<T> work) {
        return under(new TimeLimit(limit, CURRENT.get()), work);
    }

    /** The work under this thread's limit, for another thread to do while this one waits. */
    public static <T> Supplier<T> handedOver(Supplier<T> work) {
        TimeLimit current = CURRENT.get();
        return () -> under(current, work);
    }

    private static <T> T under(@Nullable TimeLimit limit, Supplier<T> work) {
        TimeLimit before = CURRENT.get();
        CURRENT.set(limit);
        try {
            return work.get();
        } finally {
            CURRENT.set(before);
        }
    }

    /** Throws if this thread's time is up. */
    public static void check() {
        for (TimeLimit current = CURRENT.get(); current != null; current = current.outer) {
            if (current.watch.elapsed().compareTo(current.limit) > 0) {
                String seconds = BigDecimal.valueOf(current.limit.toMillis(), 3)
                        .stripTrailingZeros()
                        .toPlainString();
                throw new KithException("the query was stopped at its time limit of " + seconds
                        + " s; narrow it, add a LIMIT, or allow more with --time-limit");
            }
        }
    }

    static void tick() {
        TimeLimit current = CURRENT.get();
        if (current != null && ++current.ticks % TICKS_PER_READING == 0) {
            check();
        }
    }
}
