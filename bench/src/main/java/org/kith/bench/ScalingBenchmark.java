package org.kith.bench;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.RDFDataMgr;
import org.kith.bench.Timing.Timed;
import org.kith.overlay.KithException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "scaling", description = "Time and memory of 16 inproc nodes with LUBM, and with many times as much.")
final class ScalingBenchmark implements Runnable {
    @Option(names = "--from", paramLabel = "N", description = "Universities at first. Default: ${DEFAULT-VALUE}.")
    int from = 1;

    @Option(names = "--times", paramLabel = "N", description = "How many times as many. Default: ${DEFAULT-VALUE}.")
    int times = 10;

    @Option(names = "--on-disk", description = "Give the nodes a data folder.")
    boolean onDisk;

    @Mixin
    Inputs inputs;

    @Spec
    CommandSpec spec;

    @Override
    public void run() {
        if (from < 1 || times < 2) {
            throw new KithException("--from must be 1 or more, and --times 2 or more");
        }
        Workload lubm = Workload.named("lubm", inputs);
        measure(lubm, 1);
        Map<String, Number> large = measure(lubm, Math.multiplyExact(from, times));
        // Last, because what the JIT compiler has left to do would slow it most, and so flatter the growth.
        Map<String, Number> small = measure(lubm, from);
        Table table = new Table("Universities", String.valueOf(from), String.valueOf(from * times), "Growth");
        small.forEach((name, before) -> {
            Number after = requireNonNull(large.get(name));
            table.add(name, before, after, after.doubleValue() / before.doubleValue());
        });
        table.print(spec.commandLine().getOut());
    }

    private Map<String, Number> measure(Workload lubm, int universities) {
        say("universities: " + universities);
        Map<String, Number> figures = new LinkedHashMap<>();
        try (Scratch scratch = Scratch.create()) {
            List<Path> files = lubm.files().stream()
                    .map(file -> multiply(file, universities, scratch.path()))
                    .toList();
            Timed<Long> load = OverlayStore.timeLoad(files, onDisk);
            figures.put("Triples", load.value());
            figures.put("Load and close, ms", load.millis());
            figures.put("TDB2's load, ms", CentralStore.timeLoad(files));
            ask(lubm, files, figures);
        }
        return figures;
    }

    private void ask(Workload lubm, List<Path> files, Map<String, Number> figures) {
        try (OverlayStore kith = new OverlayStore(onDisk)) {
            double empty = Timing.heap();
            kith.load(files);
            figures.put("Heap kept, MiB", Timing.heap() - empty);
            for (Workload.Question question : lubm.questions()) {
                Timed<Digest> answer = Timing.median(Duration.ofMillis(100), () -> kith.ask(question));
                say("  " + question.name() + ": " + Table.cell(answer.millis()) + " ms");
                String all = question.rdfs() ? "All 14 queries with rdfs, " : "All 14 queries, ";
                figures.merge(all + "rows", answer.value().rows(), (a, b) -> a.longValue() + b.longValue());
                figures.merge(all + "ms", answer.millis(), (a, b) -> a.doubleValue() + b.doubleValue());
            }
        }
    }

    private void say(String progress) {
        spec.commandLine().getErr().println(progress);
    }

    /** Writes a department's triples once for each university, whose name takes the place of the first's. */
    private static Path multiply(Path file, int universities, Path folder) {
        Path copy = folder.resolve(file.getFileName() + ".nt");
        Graph department = CentralStore.parser(file).toGraph();
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(copy))) {
            for (int i = 0; i < universities; i++) {
                String name = "University" + i;
                RDFDataMgr.writeTriples(
                        out,
                        department
                                .find()
                                .mapWith(triple -> Triple.create(
                                        rename(triple.getSubject(), name),
                                        triple.getPredicate(),
                                        rename(triple.getObject(), name))));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return copy;
    }

    private static Node rename(Node term, String university) {
        if (term.isURI()) {
            return NodeFactory.createURI(term.getURI().replace("University0", university));
        }
        return term.isLiteral() && term.getLiteralLexicalForm().contains("University0")
                ? NodeFactory.createLiteralString(term.getLiteralLexicalForm().replace("University0", university))
                : term;
    }
}
