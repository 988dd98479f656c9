package org.kith.testbed.experiment;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.gson.annotations.SerializedName;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What one run found, in the form in which the {@link RunJournal} keeps it.
 *
 * @param figures by their column; one that could not be measured is absent
 */
record Observation(
        Map<String, Double> figures,
        @SerializedName("portrait") @Nullable Snapshot snapshot) {
    Observation {
        figures = ImmutableMap.copyOf(figures);
    }

    static Observation of(Map<Measure, Double> measured) {
        Map<String, Double> figures = new TreeMap<>();
        measured.forEach((measure, value) -> figures.put(measure.column(), value));
        figures.values().removeIf(value -> !Double.isFinite(value));
        return new Observation(figures, null);
    }

    /** The figures whose columns start with a text, without it. */
    Observation facet(String start) {
        Map<String, Double> some = new TreeMap<>();
        Maps.filterKeys(figures, column -> column.startsWith(start))
                .forEach((column, value) -> some.put(column.substring(start.length()), value));
        return new Observation(some, snapshot);
    }

    /** NaN if absent. */
    double get(Measure measure) {
        return figures.getOrDefault(measure.column(), Double.NaN);
    }
}
