package org.kith.testbed.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Where values lie along an axis, and the round ones that label it. */
record Scale(double low, double high, boolean log, List<Double> ticks) {
    private static final int STEPS = 5;

    /** From round number to round number. A single value is shown against zero. */
    static Scale linear(double least, double most) {
        if (least == most) {
            return most == 0 ? linear(0, 1) : linear(Math.min(0, least), Math.max(0, most));
        }
        double span = most - least;
        double power = Math.pow(10, Math.floor(Math.log10(span / STEPS)));
        double step = power
                * DoubleStream.of(1, 2, 5)
                        .filter(factor -> span / (factor * power) <= STEPS + 2)
                        .findFirst()
                        .orElse(10);
        long first = (long) Math.floor(least / step + 1e-9);
        long last = Math.max(first + 1, (long) Math.ceil(most / step - 1e-9));
        List<Double> ticks =
                LongStream.rangeClosed(first, last).mapToObj(i -> i * step).toList();
        return new Scale(first * step, last * step, false, ticks);
    }

    /** For values above zero. Less than a decade has too few round numbers, and borrows those of a linear scale. */
    static Scale logarithmic(double least, double most) {
        double low = least / 1.05;
        double high = most * 1.05;
        Stream<Double> round = high < 10 * low
                ? linear(low, high).ticks.stream()
                : IntStream.rangeClosed((int) Math.floor(Math.log10(low)), (int) Math.log10(high) + 1)
                        .boxed()
                        .flatMap(power -> Stream.of(1, 2, 5).map(factor -> factor * Math.pow(10, power)));
        return new Scale(
                low,
                high,
                true,
                round.filter(tick -> low <= tick && tick <= high).toList());
    }

    /** Labelled at the given values, which ascend, with some room at both ends. */
    static Scale through(List<Double> values, boolean log) {
        double least = values.get(0);
        double most = values.get(values.size() - 1);
        if (log) {
            double room = most > least ? Math.pow(most / least, 0.04) : 2;
            return new Scale(least / room, most * room, true, values);
        }
        double room = most > least ? 0.04 * (most - least) : 1;
        return new Scale(least - room, most + room, false, values);
    }

    /** From 0 to 1. A value off the scale, as an error bar's end may be, stays at the edge. */
    double share(double value) {
        double within = Math.max(low, Math.min(high, value));
        return log ? Math.log(within / low) / Math.log(high / low) : (within - low) / (high - low);
    }

    static String label(double tick) {
        BigDecimal rounded = new BigDecimal(tick, new MathContext(12)).stripTrailingZeros();
        return Estimate.decimal(rounded.doubleValue(), Math.max(0, rounded.scale()));
    }
}
