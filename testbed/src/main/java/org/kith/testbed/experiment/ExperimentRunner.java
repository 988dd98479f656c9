package org.kith.testbed.experiment;

import com.google.common.base.Stopwatch;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.LongStream;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.testbed.Testbed;
import org.kith.testbed.report.Report;
import org.kith.testbed.report.ReportFolder;

/** Runs experiments into a folder. A run that several of them share is done once. */
public final class ExperimentRunner {
    private static final int MOST_REPEATS = 1000;

    /**
     * The journal records each run at once. Reports are redrawn less often, as that can take longer than a short run.
     */
    private static final Duration BETWEEN_WRITEUPS = Duration.ofSeconds(3);

    private final List<Experiment> experiments;
    private final List<Long> seeds;
    private final ReportFolder folder;
    private final RunJournal journal;
    private final TimeEstimate forecast = new TimeEstimate();

    /**
     * Refuses impossible settings before it launches or writes anything.
     *
     * @param seed the first repeat's; each further repeat takes the next
     * @param resume whether runs that the folder's journal holds count as done
     */
    public ExperimentRunner(List<Experiment> experiments, long seed, int repeats, Path out, boolean resume) {
        if (repeats < 1 || repeats > MOST_REPEATS) {
            throw new KithException("--repeats must be from 1 to " + MOST_REPEATS + ", not " + repeats);
        }
        this.experiments = List.copyOf(experiments);
        seeds = LongStream.range(0, repeats).mapToObj(repeat -> seed + repeat).toList();
        List<ExperimentRun> runs =
                experiments.stream().flatMap(one -> one.runs(seeds).stream()).toList();
        Map<String, Integer> sizes = new HashMap<>();
        ToIntFunction<ExperimentRun> nodes = run -> sizes.computeIfAbsent(
                run.setup().toString(), key -> Testbed.check(run.setup().seeded(seed)));
        for (ExperimentRun run : runs) {
            if (nodes.applyAsInt(run) < run.trial().fewestNodes()) {
                throw new KithException(
                        "this experiment needs at least " + run.trial().fewestNodes()
                                + " nodes in each testbed, and one has " + nodes.applyAsInt(run) + ": " + run.setup());
            }
        }
        folder = new ReportFolder(out);
        journal = new RunJournal(folder, resume);
        runs.stream()
                .filter(run -> journal.find(run).isEmpty())
                .forEach(run -> forecast.expect(run, nodes.applyAsInt(run)));
    }

    /** How many launches are still to come. */
    public int runsLeft() {
        return forecast.runsLeft();
    }

    /** A rough guess in words, such as "about 3 min". */
    public String timeLeft() {
        return forecast.timeLeft();
    }

    /**
     * Writes the results as they come, and also when it is interrupted. Several experiments also get an index.html.
     *
     * @param command what the reports quote as the way to make them again
     */
    public List<Findings> run(String command, Progress progress) {
        int total = runsLeft();
        List<Findings> all = new ArrayList<>();
        for (Experiment experiment : experiments) {
            ReportWriter writeup = new ReportWriter(new Results(experiment, seeds, journal), command, folder);
            try {
                perform(experiment, writeup, total, progress);
            } finally {
                all.add(writeup.write());
                if (experiments.size() > 1) {
                    writeIndex(command, all);
                }
            }
        }
        return all;
    }

    private void perform(Experiment experiment, ReportWriter writeup, int total, Progress progress) {
        Stopwatch sinceWriteup = Stopwatch.createStarted();
        for (ExperimentRun run : experiment.runs(seeds)) {
            if (journal.find(run).isPresent()) {
                continue;
            }
            String place =
                    experiment.name + " " + (total - runsLeft() + 1) + "/" + total + ", " + timeLeft() + " left, ";
            Stopwatch watch = Stopwatch.createStarted();
            journal.add(run, run.perform((stage, done, of) -> progress.update(place + stage, done, of)));
            forecast.done(run, watch.elapsed());
            if (sinceWriteup.elapsed().compareTo(BETWEEN_WRITEUPS) > 0) {
                writeup.write();
                sinceWriteup.reset().start();
            }
        }
    }

    private void writeIndex(String command, List<Findings> all) {
        Report page = new Report("Experiments", "Made by " + command);
        for (int i = 0; i < all.size(); i++) {
            Experiment experiment = experiments.get(i);
            Results results = new Results(experiment, seeds, journal);
            page.heading(experiment.title).paragraph(experiment.about);
            all.get(i).gaps().forEach(page::notice);
            experiment.plots.stream().limit(2).forEach(plot -> page.figure(results.chart(plot), ""));
            page.link("The whole report", experiment.name + ".html");
        }
        folder.write("index.html", page.html());
    }
}
