package org.kith.bench;

import com.google.common.math.Quantiles;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Wall-clock times in milliseconds. */
final class Timing {
    /** How many loads a reported time is the median of. */
    static final int LOADS = 3;

    private static final int FEWEST_RUNS = 5;
    private static final int MOST_RUNS = 500;
    private static final double SLOW = 2000;

    /** A result, and the time that it took. */
    record Timed<T>(T value, double millis) {}

    private Timing() {}

    /** After a full collection, so that the work does not pay for the garbage of what ran before. */
    static <T> Timed<T> afresh(Supplier<T> work) {
        ManagementFactory.getMemoryMXBean().gc();
        return once(work);
    }

    static <T> Timed<T> once(Supplier<T> work) {
        long start = System.nanoTime();
        T value = work.get();
        return new Timed<>(value, (System.nanoTime() - start) / 1e6);
    }

    /** The last result and the median time of the runs that fill the budget: five or more, unless they take 2 s. */
    static <T> Timed<T> median(Duration budget, Supplier<T> work) {
        List<Double> times = new ArrayList<>();
        double spent = 0;
        Timed<T> last;
        do {
            last = once(work);
            times.add(last.millis());
            spent += last.millis();
        } while (times.size() < MOST_RUNS
                && (spent < budget.toMillis() || (times.size() < FEWEST_RUNS && spent < SLOW)));
        return new Timed<>(last.value(), Quantiles.median().compute(times));
    }

    /** The heap in use, in MiB, after a full collection. */
    static double heap() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        memory.gc();
        return memory.getHeapMemoryUsage().getUsed() / 0x1p20;
    }

    /** The last result and the median time of {@link #LOADS} loads, each of which times itself. */
    static <T> Timed<T> medianLoad(Supplier<Timed<T>> load) {
        List<Timed<T>> loads = Stream.generate(load).limit(LOADS).toList();
        return new Timed<>(
                loads.get(LOADS - 1).value(),
                Quantiles.median().compute(loads.stream().map(Timed::millis).toList()));
    }

    static double geometricMean(List<Double> values) {
        return Math.exp(values.stream().mapToDouble(Math::log).average().orElseThrow());
    }
}
