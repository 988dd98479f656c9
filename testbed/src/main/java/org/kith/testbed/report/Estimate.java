package org.kith.testbed.report;

import com.google.common.math.Stats;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.stream.DoubleStream;

/**
 * The mean of repeated measurements.
 *
 * @param mean NaN without any
 * @param deviation the sample standard deviation; NaN with fewer than two
 */
public record Estimate(double mean, double deviation) {
    /** NaN stands for a measurement that could not be made, and is left out. */
    public static Estimate of(DoubleStream values) {
        Stats stats = Stats.of(values.filter(Double::isFinite).toArray());
        return new Estimate(
                stats.count() > 0 ? stats.mean() : Double.NaN,
                stats.count() > 1 ? stats.sampleStandardDeviation() : Double.NaN);
    }

    public boolean exists() {
        return !Double.isNaN(mean);
    }

    /** Such as "3.28 ± 0.01". */
    public String format(int decimals) {
        if (!exists()) {
            return "-";
        }
        return decimal(mean, decimals) + (Double.isNaN(deviation) ? "" : " ± " + decimal(deviation, decimals));
    }

    static String decimal(double value, int decimals) {
        // Rounded first, so that no zero gets a minus sign.
        return String.format(
                Locale.ROOT,
                "%,." + decimals + "f",
                BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP));
    }

    double low() {
        return Double.isNaN(deviation) ? mean : mean - deviation;
    }

    double high() {
        return Double.isNaN(deviation) ? mean : mean + deviation;
    }
}
