package org.kith.testbed.experiment;

import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.kith.testbed.report.DataTable;
import org.kith.testbed.report.Figure;
import org.kith.testbed.report.Report;
import org.kith.testbed.report.ReportFolder;

/** Writes an experiment's CSV files, charts and page. They hold no date or duration, so a seed fixes every byte. */
record ReportWriter(Results results, String command, ReportFolder folder) {
    private static final int MOST_VALUES_LISTED = 12;

    Findings write() {
        Experiment experiment = results.experiment();
        String name = experiment.name;
        folder.write(name + ".csv", results.means().csv());
        folder.write(name + "-runs.csv", results.runs().csv());
        Report page = new Report(experiment.title, experiment.about);
        List<String> warnings = results.snapshot().map(Snapshot::warnings).orElse(List.of());
        Stream.concat(gaps().stream(), warnings.stream()).forEach(page::notice);
        if (!experiment.claim.isEmpty()) {
            page.heading("What the paper says").paragraph(experiment.claim);
        }
        page.heading("Results").paragraph(size());
        experiment.plots.forEach(plot -> draw(page, plot.name(), results.chart(plot), ""));
        if (!results.slopes().isEmpty()) {
            page.table(slopes());
        }
        page.paragraph(
                        results.seeds().size() == 1
                                ? "Each figure is from one run, and so has no standard deviation."
                                : "Each figure is the mean of "
                                        + results.seeds().size() + " runs with different seeds. Error"
                                        + " bars and ± show one standard deviation.")
                .table(results.summary());
        results.snapshot().ifPresent(snapshot -> {
            ExperimentRun run = experiment.snapshotRun(results.seeds().get(0));
            page.heading("One of the testbeds").paragraph(run.trial().method() + ": " + run.setup());
            draw(page, "topology", snapshot.sites(), snapshot.sitesCaption());
            draw(page, "matrix", snapshot.hops(), snapshot.hopsCaption());
        });
        page.heading("Method and parameters")
                .paragraph(experiment.points.get(0).trial().method())
                .facts(parameters());
        Path report = folder.write(name + ".html", page.html());
        return new Findings(
                name, experiment.title, report, results.summary(), results.means(), results.slopes(), warnings, gaps());
    }

    private void draw(Report page, String part, Figure figure, String caption) {
        folder.write(results.experiment().name + "-" + part + ".svg", figure.svg());
        page.figure(figure, caption);
    }

    private List<String> gaps() {
        List<String> gaps = new ArrayList<>();
        long planned =
                (long) results.experiment().points.size() * results.seeds().size();
        if (results.runsDone() < planned) {
            gaps.add("Only " + results.runsDone() + " of " + planned + " runs are done; --resume does the rest.");
        }
        if (results.runsWithLosses() > 0) {
            gaps.add("In " + results.runsWithLosses() + " of the runs some messages did not arrive, and the hops leave"
                    + " those out; see percent_delivered in " + results.experiment().name + "-runs.csv.");
        }
        return gaps;
    }

    private DataTable slopes() {
        return new DataTable(
                List.of("line", "least-squares slope, log-log"),
                results.slopes().entrySet().stream()
                        .map(slope -> List.of(slope.getKey(), slope.getValue().format(3)))
                        .toList());
    }

    /** Stands above the charts, so that nobody takes a small model for the paper's size. */
    private String size() {
        List<String> parts = new ArrayList<>();
        for (String flag : List.of("topology", "nodes", "domains", "near", "far")) {
            List<String> values = results.experiment().points.stream()
                    .flatMap(point -> Stream.ofNullable(point.setup().settings().get(flag)))
                    .distinct()
                    .toList();
            if (!values.isEmpty()) {
                parts.add(flag + " " + values.get(0) + (values.size() > 1 ? " to " + Iterables.getLast(values) : ""));
            }
        }
        return parts.isEmpty() ? "Measured at the default size." : "Measured with " + String.join(", ", parts) + ".";
    }

    private Map<String, String> parameters() {
        List<Long> seeds = results.seeds();
        SetMultimap<String, String> values = LinkedHashMultimap.create();
        for (Point point : results.experiment().points) {
            point.setup().settings().forEach(values::put);
            point.trial().parameters().forEach((name, value) -> values.put(name, value.toString()));
        }
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("command", command);
        facts.put(
                "seed",
                seeds.get(0) + (seeds.size() > 1 ? " to " + Iterables.getLast(seeds) + ", one for each repeat" : ""));
        facts.put("transport", "sim");
        values.asMap()
                .forEach((flag, given) -> facts.put(
                        flag,
                        given.size() > MOST_VALUES_LISTED
                                ? given.iterator().next() + " … " + Iterables.getLast(given)
                                : String.join(" · ", given)));
        return facts;
    }
}
