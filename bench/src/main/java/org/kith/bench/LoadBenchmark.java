package org.kith.bench;

import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.Multimap;
import com.google.common.math.Quantiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.bench.Timing.Timed;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.node.Settings;
import org.kith.storage.read.ReadOptions;
import org.kith.testbed.Member;
import org.kith.testbed.Spread;
import org.kith.testbed.Testbed;
import org.kith.testbed.TestbedOptions;
import org.kith.testbed.Transport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "load", description = "Load BSBM on inproc nodes with data folders, reopen them, and lose one.")
final class LoadBenchmark implements Runnable {
    @Option(names = "--copies", description = "Renamed copies of the data. Default: ${DEFAULT-VALUE}.")
    int copies = 1;

    @Option(names = "--nodes", description = "Default: ${DEFAULT-VALUE}.")
    int nodes = OverlayStore.NODES;

    @Option(names = "--runs", description = "Loads to take the median of. Default: ${DEFAULT-VALUE}.")
    int runs = Timing.LOADS;

    @Option(names = "--file", paramLabel = "FILE", description = "Your own triples, in place of BSBM.")
    @Nullable
    Path file;

    @Option(names = "--no-tdb2", description = "Leave out the central TDB2.")
    boolean noTdb2;

    @Mixin
    Inputs inputs;

    @Spec
    CommandSpec spec;

    private final Multimap<String, Double> figures = LinkedListMultimap.create();

    @Override
    public void run() {
        if (copies < 1 || runs < 1) {
            throw new KithException("--copies and --runs must be at least 1");
        }
        if (nodes <= Settings.DEFAULT_REPLICAS) {
            throw new KithException("--nodes must be above " + Settings.DEFAULT_REPLICAS
                    + ", so that a lost replica has a node to go to");
        }
        Path data = file == null ? inputs.path("data/rdf/bsbm/bsbm-1m.nt.gz") : file;
        if (!Files.isRegularFile(data)) {
            throw new KithException(data + " is no file; --file takes one file of triples");
        }
        long triples = 0;
        try (Scratch scratch = Scratch.create()) {
            List<Path> files = RenamedCopies.of(data, copies, scratch.path());
            for (int run = 1; run <= runs; run++) {
                say("Kith, run " + run);
                triples = measure(files);
            }
            // Last, since TDB2's mapped files would count towards Kith's resident memory.
            for (int run = 1; run <= runs && !noTdb2; run++) {
                say("TDB2, run " + run);
                measureCentral(files, triples);
            }
        }
        print(triples);
    }

    /** Returns the number of distinct triples. */
    private long measure(List<Path> files) {
        try (Scratch folder = Scratch.create()) {
            long triples = load(files, folder);
            Timed<Testbed> opened = Timing.afresh(() -> launch(folder));
            try (Testbed testbed = opened.value()) {
                figures.put("Opening all nodes again, ms", opened.millis());
                refill(testbed);
            }
            return triples;
        }
    }

    private long load(List<Path> files, Scratch folder) {
        Timed<Long> load;
        double written;
        boolean ownPeak;
        try (Testbed testbed = launch(folder)) {
            written = ProcessUsage.bytesWritten();
            ownPeak = ProcessUsage.resetPeak();
            load = Timing.afresh(() -> {
                Member first = testbed.members().get(0);
                long triples = testbed.load(first, files, ReadOptions.DEFAULT, Spread.HASH, Progress.NONE)
                        .value()
                        .triples();
                testbed.close();
                return triples;
            });
        }
        figures.put("Load and close, ms", load.millis());
        figures.put("Written, MB", (ProcessUsage.bytesWritten() - written) / 1e6);
        figures.put(
                ownPeak ? "Peak resident memory, MiB" : "Peak resident memory of all runs so far, MiB",
                ProcessUsage.peakResidentBytes() / 0x1p20);
        figures.put("Disk, bytes a triple", (double) folder.diskBytes() / load.value());
        return load.value();
    }

    private Testbed launch(Scratch folder) {
        return Testbed.launch(
                new TestbedOptions()
                        .nodes(nodes)
                        .domains(1)
                        .transport(Transport.INPROC)
                        .delay(false)
                        .data(folder.path()),
                Progress.NONE);
    }

    /** From the death of a node, noticing it included, until every key has all its replicas again. */
    private void refill(Testbed testbed) {
        testbed.population().kill(testbed.population().draw(1, null));
        Timed<List<String>> faults = Timing.once(() -> testbed.settle(Progress.NONE));
        if (!faults.value().isEmpty()) {
            throw new KithException(
                    "the lost replicas were not refilled: " + faults.value().get(0));
        }
        figures.put("Refilling a lost node's replicas, ms", faults.millis());
    }

    private void measureCentral(List<Path> files, long triples) {
        try (CentralStore central = new CentralStore()) {
            figures.put(
                    "TDB2's load, ms", Timing.afresh(() -> central.load(files)).millis());
            figures.put("TDB2's disk, bytes a triple", (double) central.diskBytes() / triples);
        }
    }

    private void print(long triples) {
        Table table = new Table(nodes + " nodes on disk, no link delay", "Median of " + runs);
        table.add("Triples", triples);
        figures.keySet().forEach(name -> table.add(name, median(name)));
        if (!noTdb2) {
            table.add("Load and close, times TDB2's load", median("Load and close, ms") / median("TDB2's load, ms"));
        }
        table.print(spec.commandLine().getOut());
    }

    private double median(String figure) {
        return Quantiles.median().compute(figures.get(figure));
    }

    private void say(String progress) {
        spec.commandLine().getErr().println(progress);
    }
}
