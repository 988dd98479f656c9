package org.kith.testbed.experiment;

import com.google.common.math.PairedStatsAccumulator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kith.testbed.report.Chart;
import org.kith.testbed.report.DataTable;
import org.kith.testbed.report.Estimate;

/** One experiment's figures as far as the journal has them, as tables, charts and slopes. */
record Results(Experiment experiment, List<Long> seeds, RunJournal journal) {
    private List<String> distinct(Function<Point, String> part) {
        return experiment.points.stream().map(part).distinct().toList();
    }

    /** Series by series. */
    private List<Point> points() {
        return distinct(Point::series).stream().flatMap(this::pointsOf).toList();
    }

    private Stream<Point> pointsOf(String series) {
        return experiment.points.stream().filter(point -> point.series().equals(series));
    }

    private Stream<Observation> observations(Point point) {
        return seeds.stream().flatMap(seed -> find(point, seed).stream());
    }

    private Optional<Observation> find(Point point, long seed) {
        return journal.find(point.run(seed)).map(found -> found.facet(point.facet()));
    }

    private Estimate estimate(Point point, Measure measure) {
        return Estimate.of(observations(point).mapToDouble(found -> found.get(measure)));
    }

    long runsDone() {
        return experiment.points.stream().flatMap(this::observations).count();
    }

    /** The runs in which an overlay in good health lost messages. */
    long runsWithLosses() {
        return experiment.points.stream()
                .flatMap(this::observations)
                .filter(found -> found.get(Measure.PERCENT_DELIVERED) < 100)
                .count();
    }

    Optional<Snapshot> snapshot() {
        return journal.find(experiment.snapshotRun(seeds.get(0))).map(Observation::snapshot);
    }

    /** For reading: each mean with its deviation. Of a single measure, the series stand side by side. */
    DataTable summary() {
        List<Measure> measures = experiment.measures();
        if (measures.size() == 1 && !experiment.seriesTitle.isEmpty()) {
            return sideBySide(measures.get(0));
        }
        return new DataTable(
                header(measures.stream().map(measure -> measure.label)),
                points().stream()
                        .map(point -> row(
                                point,
                                measures.stream().map(m -> estimate(point, m).format(m.decimals))))
                        .toList());
    }

    private DataTable sideBySide(Measure measure) {
        Map<String, List<String>> rows = new LinkedHashMap<>();
        for (Point point : points()) {
            rows.computeIfAbsent(point.x(), x -> new ArrayList<>(List.of(x)))
                    .add(estimate(point, measure).format(measure.decimals));
        }
        return new DataTable(
                Stream.concat(Stream.of(experiment.x.title()), distinct(Point::series).stream())
                        .toList(),
                List.copyOf(rows.values()));
    }

    /** For programs: a row for each point, with a column for each mean and each deviation. */
    DataTable means() {
        List<List<String>> rows = new ArrayList<>();
        for (Point point : points()) {
            Stream<String> figures = experiment.measures().stream()
                    .map(measure -> estimate(point, measure))
                    .flatMap(estimate -> Stream.of(estimate.mean(), estimate.deviation()))
                    .map(DataTable::cell);
            rows.add(row(
                    point,
                    Stream.concat(Stream.of(Long.toString(observations(point).count())), figures)));
        }
        Stream<String> columns = experiment.measures().stream().flatMap(m -> Stream.of(m.column(), m.column() + "_sd"));
        return new DataTable(header(Stream.concat(Stream.of("runs"), columns)), rows);
    }

    /** A row for each finished run, with all that it measured. */
    DataTable runs() {
        List<Measure> measures = Stream.of(Measure.values())
                .filter(measure -> experiment.points.stream()
                        .anyMatch(point -> estimate(point, measure).exists()))
                .toList();
        List<List<String>> rows = new ArrayList<>();
        for (Point point : points()) {
            for (long seed : seeds) {
                find(point, seed)
                        .map(found -> measures.stream().map(measure -> DataTable.cell(found.get(measure))))
                        .ifPresent(figures -> rows.add(row(
                                point,
                                Stream.concat(Stream.of(point.setup().toString(), Long.toString(seed)), figures))));
            }
        }
        return new DataTable(
                header(Stream.concat(
                        Stream.of("testbed", "seed"), measures.stream().map(Measure::column))),
                rows);
    }

    private List<String> header(Stream<String> rest) {
        return line(experiment.seriesTitle, experiment.x.title(), rest);
    }

    private List<String> row(Point point, Stream<String> rest) {
        return line(point.series(), point.x(), rest);
    }

    private List<String> line(String series, String x, Stream<String> rest) {
        return Stream.concat(experiment.seriesTitle.isEmpty() ? Stream.of(x) : Stream.of(series, x), rest)
                .toList();
    }

    /** Colours tell the series apart and dashes the measures; with one series, colours tell the measures apart. */
    Chart chart(Plot plot) {
        List<String> xs = distinct(Point::x);
        List<String> names = distinct(Point::series);
        List<Chart.Series> lines = new ArrayList<>();
        for (String series : names) {
            for (Measure measure : plot.measures()) {
                Map<String, Estimate> byX =
                        pointsOf(series).collect(Collectors.toMap(Point::x, point -> estimate(point, measure)));
                int nth = plot.measures().indexOf(measure);
                lines.add(new Chart.Series(
                        name(plot, series, measure),
                        names.size() > 1 ? names.indexOf(series) : nth,
                        names.size() > 1 ? nth : 0,
                        xs.stream().map(byX::get).toList()));
            }
        }
        return new Chart(
                plot.title(),
                new Chart.Axis(experiment.x.title(), plot.fitted() || experiment.x.log()),
                new Chart.Axis(plot.measures().get(0).unit, plot.log()),
                xs,
                lines);
    }

    private String name(Plot plot, String series, Measure measure) {
        String named = series.isEmpty() || Character.isLetter(series.charAt(0))
                ? series
                : experiment.seriesTitle + " " + series;
        return series.isEmpty() ? measure.label : plot.measures().size() == 1 ? named : named + ", " + measure.label;
    }

    /** The least-squares slope of each fitted line on logarithmic axes, taken for each repeat that is whole. */
    Map<String, Estimate> slopes() {
        Map<String, Estimate> slopes = new LinkedHashMap<>();
        for (Plot plot : experiment.plots.stream().filter(Plot::fitted).toList()) {
            for (String series : distinct(Point::series)) {
                for (Measure measure : plot.measures()) {
                    slopes.put(
                            name(plot, series, measure),
                            Estimate.of(seeds.stream().mapToDouble(seed -> slope(series, measure, seed))));
                }
            }
        }
        return slopes;
    }

    private double slope(String series, Measure measure, long seed) {
        PairedStatsAccumulator logs = new PairedStatsAccumulator();
        for (Point point : pointsOf(series).toList()) {
            double y = journal.find(point.run(seed))
                    .map(found -> found.get(measure))
                    .orElse(Double.NaN);
            logs.add(Math.log(Double.parseDouble(point.x())), Math.log(y));
        }
        return logs.populationCovariance() / logs.xStats().populationVariance();
    }
}
