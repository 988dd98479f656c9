package org.kith.bench;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.common.exception.RDF4JException;
import org.jspecify.annotations.Nullable;
import org.kith.bench.Timing.Timed;
import org.kith.bench.Workload.Question;
import org.kith.overlay.KithException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "queries", description = "Load and query 16 inproc nodes, one central TDB2, and FedX.")
final class QueryBenchmark implements Runnable {
    @Parameters(paramLabel = "SET", description = "Of conferences, dbpedia and lubm. Default: all.")
    List<String> datasets = List.of("conferences", "dbpedia", "lubm");

    @Option(names = "--files", arity = "1..*", paramLabel = "FILE", description = "Your own data, in place of those.")
    List<Path> files = List.of();

    @Option(names = "--queries", arity = "1..*", paramLabel = "FILE", description = "SELECT queries for --files.")
    List<Path> queries = List.of();

    @Option(names = "--on-disk", description = "Give the nodes a data folder.")
    boolean onDisk;

    @Option(names = "--no-fedx", description = "Leave out FedX, which otherwise runs on conferences and on --files.")
    boolean noFedX;

    @Option(names = "--only-loads", description = "Ask no queries.")
    boolean onlyLoads;

    @Option(names = "--millis", description = "How long to repeat each query. Default: ${DEFAULT-VALUE}.")
    int millis = 250;

    @Mixin
    Inputs inputs;

    @Spec
    CommandSpec spec;

    private final Table loads = new Table("Load", "Triples", "Kith ms, with closing", "TDB2 ms", "Ratio");
    private final Table answers = new Table("Query", "Rows", "Kith ms", "TDB2 ms", "Ratio", "FedX ms");
    private final Map<String, List<Double>> ratios = new LinkedHashMap<>();

    @Override
    public void run() {
        if (files.isEmpty() != queries.isEmpty()) {
            throw new KithException("give both --files and --queries, or neither");
        }
        List<Workload> workloads = files.isEmpty()
                ? datasets.stream().map(name -> Workload.named(name, inputs)).toList()
                : List.of(Workload.of(files, queries));
        say("warming up");
        try (OverlayStore kith = new OverlayStore(onDisk);
                CentralStore central = new CentralStore()) {
            kith.load(workloads.get(0).files());
            central.load(workloads.get(0).files());
        }
        workloads.forEach(this::measure);

        spec.commandLine()
                .getOut()
                .printf(
                        "Kith: %d nodes, index %s, no link delay.%n%n",
                        OverlayStore.NODES, onDisk ? "on disk" : "on the heap");
        Table means = new Table("Geometric mean", "Queries", "Ratio");
        ratios.forEach((name, each) -> means.add(name, each.size(), Timing.geometricMean(each)));
        (onlyLoads ? List.of(loads) : List.of(loads, answers, means))
                .forEach(table -> table.print(spec.commandLine().getOut()));
    }

    private void measure(Workload workload) {
        say(workload.name());
        Timed<Long> ours = OverlayStore.timeLoad(workload.files(), onDisk);
        double theirs = CentralStore.timeLoad(workload.files());
        loads.add(workload.name(), ours.value(), ours.millis(), theirs, ours.millis() / theirs);
        if (!onlyLoads) {
            try (OverlayStore kith = new OverlayStore(onDisk);
                    CentralStore central = new CentralStore()) {
                kith.load(workload.files());
                ask(workload, kith, central.load(workload.files()));
            }
        }
    }

    private void ask(Workload workload, Store kith, Store central) {
        List<Timed<Digest>> overlay = warm(kith, workload);
        List<Timed<Digest>> baseline = warm(central, workload);
        boolean federates = !noFedX && !List.of("dbpedia", "lubm").contains(workload.name());
        try (Federation fedX = federates ? new Federation(workload.files()) : null) {
            for (int i = 0; i < overlay.size(); i++) {
                compare(workload.questions().get(i), overlay.get(i), baseline.get(i), fedX);
            }
        }
    }

    /** Goes through all the queries twice, and gives the second times. */
    private List<Timed<Digest>> warm(Store store, Workload workload) {
        workload.questions().forEach(question -> time(store, question));
        return workload.questions().stream()
                .map(question -> time(store, question))
                .toList();
    }

    private Timed<Digest> time(Store store, Question question) {
        return Timing.median(Duration.ofMillis(millis), () -> store.ask(question));
    }

    private void compare(Question question, Timed<Digest> ours, Timed<Digest> theirs, @Nullable Federation fedX) {
        if (!ours.value().equals(theirs.value())) {
            throw new KithException(question.name() + ": Kith's " + ours.value().rows() + " rows differ from TDB2's "
                    + theirs.value().rows());
        }
        double ratio = ours.millis() / theirs.millis();
        count(question.rdfs() ? "Kith to TDB2, both inferring" : "Kith to TDB2", ratio);
        answers.add(
                question.name(),
                ours.value().rows(),
                ours.millis(),
                theirs.millis(),
                ratio,
                fedX == null ? "" : federated(fedX, question, ours));
    }

    /** A federation gives a triple once for each endpoint that has it, so its rows may differ. The cell says so. */
    private String federated(Federation fedX, Question question, Timed<Digest> ours) {
        try {
            time(fedX, question);
            Timed<Digest> theirs = time(fedX, question);
            count("Kith to FedX, where that answers", ours.millis() / theirs.millis());
            return (theirs.value().equals(ours.value())
                            ? ""
                            : "(other rows: " + Table.cell(theirs.value().rows()) + ") ")
                    + Table.cell(theirs.millis());
        } catch (RDF4JException e) {
            say("FedX on " + question.name() + ": " + e.getMessage());
            return "no answer";
        }
    }

    private void count(String mean, double ratio) {
        ratios.computeIfAbsent(mean, name -> new ArrayList<>()).add(ratio);
    }

    private void say(String progress) {
        spec.commandLine().getErr().println(progress);
    }
}
