package org.kith.testbed.experiment;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.kith.testbed.report.Chart;

/** What to measure and how to show it. {@link Experiments} makes them, and a {@link ExperimentRunner} runs them. */
public final class Experiment {
    final String name;
    final String title;
    final List<Point> points = new ArrayList<>();
    final List<Plot> plots = new ArrayList<>();
    private final Set<Measure> measures = new LinkedHashSet<>();
    String about = "";
    String claim = "";
    String seriesTitle = "";
    Chart.Axis x = new Chart.Axis("", false);
    private @Nullable Setup portrayed;

    /** The name starts the names of its files. */
    Experiment(String name, String title) {
        this.name = name;
        this.title = title;
    }

    Experiment about(String text) {
        about = text;
        return this;
    }

    /** What its paper reports. */
    Experiment claim(String text) {
        claim = text;
        return this;
    }

    Experiment across(String axis, boolean log) {
        x = new Chart.Axis(axis, log);
        return this;
    }

    /** What tells the series apart. */
    Experiment by(String what) {
        seriesTitle = what;
        return this;
    }

    Experiment plot(String file, String heading, Measure... shown) {
        plots.add(new Plot(file, heading, List.of(shown), false, false));
        return tabulate(shown);
    }

    /** For figures that differ by orders of magnitude. */
    Experiment plotOnLogScale(String file, String heading, Measure... shown) {
        plots.add(new Plot(file, heading, List.of(shown), false, true));
        return tabulate(shown);
    }

    Experiment fit(String file, String heading, Measure... shown) {
        plots.add(new Plot(file, heading, List.of(shown), true, true));
        return tabulate(shown);
    }

    /** Adds columns that no chart shows. */
    Experiment tabulate(Measure... more) {
        measures.addAll(List.of(more));
        return this;
    }

    /** The testbed that the report draws. By default it is the last point's. */
    Experiment snapshotAt(Setup setup) {
        portrayed = setup;
        return this;
    }

    void add(String series, Object place, Setup setup, Trial trial) {
        add(series, place, setup, trial, "");
    }

    void add(String series, Object place, Setup setup, Trial trial, String facet) {
        points.add(new Point(series, place.toString(), setup, trial, facet));
    }

    List<Measure> measures() {
        return List.copyOf(measures);
    }

    ExperimentRun snapshotRun(long seed) {
        return new ExperimentRun(
                portrayed != null ? portrayed : points.get(points.size() - 1).setup(), new SnapshotTrial(), seed);
    }

    /** Repeat after repeat, so that the charts are whole early on and then gain their deviations. */
    List<ExperimentRun> runs(List<Long> seeds) {
        List<ExperimentRun> runs = new ArrayList<>(List.of(snapshotRun(seeds.get(0))));
        seeds.forEach(seed -> points.forEach(point -> runs.add(point.run(seed))));
        return runs;
    }
}
