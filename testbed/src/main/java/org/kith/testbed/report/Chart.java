package org.kith.testbed.report;

import com.google.common.base.Preconditions;
import java.util.List;

/**
 * Means with their standard deviations: lines where every x is a number, and otherwise bars.
 *
 * @param xs the places along the x axis, as they are to be read
 */
public record Chart(String title, Axis x, Axis y, List<String> xs, List<Series> series) implements Figure {
    /** An axis that would be logarithmic is linear if it has to show zero or less. */
    public record Axis(String title, boolean log) {}

    /**
     * One estimate for each x.
     *
     * @param colour counted from 0, as is {@code dash}; series that belong together share one of the two
     */
    public record Series(String name, int colour, int dash, List<Estimate> values) {}

    public Chart {
        series.forEach(one -> Preconditions.checkArgument(one.values.size() == xs.size(), "one estimate for each x"));
    }

    @Override
    public String svg() {
        return new ChartDrawing(this).draw();
    }
}
