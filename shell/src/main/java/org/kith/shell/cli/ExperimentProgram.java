package org.kith.shell.cli;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kith.shell.input.Syntax;
import org.kith.shell.output.Json;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Status;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;
import org.kith.testbed.experiment.Experiment;
import org.kith.testbed.experiment.ExperimentRunner;
import org.kith.testbed.experiment.Experiments;
import org.kith.testbed.experiment.Findings;
import org.kith.testbed.experiment.Size;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "experiment",
        description = "Run an experiment, and write CSV files, charts and an HTML report.",
        footer = {
            "",
            "Of the testbed's flags a sweep takes all but --data. The other experiments take --seed and, where they do"
                    + " not vary it themselves, --nodes, --domains or --topology. zone-communities takes its data from --load.",
            "",
            "  kith experiment scaling --out results",
            "  kith experiment sweep --vary near 10 30 70 --nodes 1000 --out results"
        })
final class ExperimentProgram implements Program {
    private static final String COMMAND = "experiment";
    private static final String LIST = "list";
    private static final String ALL = "all";
    private static final String SWEEP = "sweep";
    private static final List<String> SIZE_FLAGS = List.of("--nodes", "--domains", "--topology", "--seed", "--load");

    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "NAME",
            arity = "0..1",
            description = "An experiment, all, sweep, or list to see their names.")
    String name = LIST;

    @Option(
            names = {"-o", "--out"},
            paramLabel = "DIR",
            description = "The folder for the results.")
    @Nullable
    Path out;

    @Option(names = "--full", description = "At the paper's size, which can take hours. The default is a small model.")
    boolean full;

    @Option(
            names = "--repeats",
            paramLabel = "R",
            description = "Runs of each point, each with the next seed. Default: ${DEFAULT-VALUE}.")
    int repeats = 3;

    @Option(names = "--resume", description = "Keep the runs that the folder already holds, and do the rest.")
    boolean resume;

    @Option(
            names = "--messages",
            paramLabel = "M",
            description = "In each run. Default: 4,000, or with --full 50 a node.")
    @Nullable
    Integer messages;

    @Option(
            names = "--links",
            paramLabel = "K",
            description = "The near and far table together. Default: 30, or with --full 100.")
    @Nullable
    Integer links;

    @Option(
            names = "--vary",
            paramLabel = "FLAG VALUE...",
            hideParamSyntax = true,
            arity = "2..*",
            description = "For sweep: a testbed flag without its dashes, and the values along the x axis.")
    List<String> vary = new ArrayList<>();

    @Option(
            names = "--by",
            paramLabel = "FLAG VALUE...",
            hideParamSyntax = true,
            arity = "2..*",
            description = "For sweep: another flag, with one line for each value.")
    List<String> by = new ArrayList<>();

    @Mixin
    TestbedFlags testbed;

    @Mixin
    JsonFlag json;

    @Override
    public Status run(Printer printer) {
        if (name.equals(LIST)) {
            return printer.print(COMMAND, list());
        }
        List<Experiment> experiments = experiments();
        if (out == null) {
            throw new UsageException("name a folder for the results with --out DIR");
        }
        var runner = new ExperimentRunner(experiments, testbed.seed, repeats, out, resume);
        printer.note(name + ": " + Text.count(runner.runsLeft(), "run") + " to do, " + runner.timeLeft()
                + "; results go to " + out + " as they come");
        List<Findings> all = runner.run(commandLine(), printer::progress);
        Path report = all.size() > 1 ? out.resolve("index.html") : all.get(0).report();
        return printer.print(COMMAND, FindingsReply.of(all, report));
    }

    private static Map<String, String> titles() {
        Map<String, String> titles = new LinkedHashMap<>(Experiments.titles());
        titles.put(ALL, "All of the above");
        titles.put(SWEEP, "Hops and their price against any testbed flag, named by --vary");
        return titles;
    }

    private static Reply list() {
        record Entry(String name, String title) {}
        List<Entry> entries = new ArrayList<>();
        titles().forEach((name, title) -> entries.add(new Entry(name, title)));
        List<List<String>> rows = Lists.transform(entries, entry -> List.of(entry.name, entry.title));
        return Reply.of(
                () -> Json.object("experiments", entries),
                page -> page.table(List.of("name", "what it measures"), rows));
    }

    private List<Experiment> experiments() {
        if (!titles().containsKey(name)) {
            throw new UsageException("there is no experiment '" + name + "'; "
                    + Syntax.nearest(name, titles().keySet())
                            .map(near -> "did you mean " + near + "? See")
                            .orElse("see")
                    + " 'kith experiment list'");
        }
        ListMultimap<String, String> given =
                Sweep.testbedFlags(spec.commandLine().getParseResult());
        if (name.equals(SWEEP)) {
            if (links != null) {
                throw new UsageException("a sweep has no use for --links; give --near and --far");
            }
            return List.of(
                    new Sweep(given).over(vary, by, new Size(full, null, null, null, messages, null, List.of())));
        }
        if (!vary.isEmpty() || !by.isEmpty()) {
            throw new UsageException("--vary and --by are for 'kith experiment sweep'");
        }
        for (String flag : given.keySet()) {
            if (!SIZE_FLAGS.contains(flag)) {
                throw new UsageException(name + " sets up its own testbeds, and has no use for " + flag
                        + "; 'kith experiment sweep' takes it");
            }
        }
        Size size = new Size(full, testbed.nodes, testbed.domains, links, messages, testbed.topology, testbed.load);
        return name.equals(ALL) ? Experiments.all(size) : List.of(Experiments.named(name, size));
    }

    /** As it was typed, quoted for a shell, without the flags that have no bearing on the figures. */
    private String commandLine() {
        List<String> words = new ArrayList<>(List.of("kith"));
        Iterator<String> typed =
                spec.commandLine().getParseResult().originalArgs().iterator();
        while (typed.hasNext()) {
            String word = typed.next();
            if (word.equals("--out") || word.equals("-o")) {
                typed.next();
            } else if (!word.matches("--json|--debug|--resume|--out=.*|-o.+")) {
                words.add(word.matches("[\\w.,/=+-]+") ? word : "'" + word.replace("'", "'\\''") + "'");
            }
        }
        return String.join(" ", words) + " --out DIR";
    }
}
