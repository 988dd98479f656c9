package org.kith.bench;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.kith.bench.Timing.Timed;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.storage.Sharing;
import org.kith.storage.association.Found;
import org.kith.storage.association.PathQuery;
import org.kith.storage.association.PathSet;
import org.kith.storage.read.Documents;
import org.kith.storage.read.ReadOptions;
import org.kith.testbed.Spread;
import org.kith.testbed.Testbed;
import org.kith.testbed.TestbedOptions;
import org.kith.testbed.Transport;
import org.kith.testbed.workload.CentralGraph;
import org.kith.testbed.workload.CentralGraph.Pair;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "paths",
        description = "Paths between pairs of entities: 64 nodes beside one SPARQL query per shape on one TDB2.")
final class PathBenchmark implements Runnable {
    private static final int K = 4;
    private static final int LONG_K = 6;
    private static final int HUBS = 20;
    private static final List<Node> PRESIDENTS = Stream.of("Bill_Clinton", "Barack_Obama")
            .map(name -> NodeFactory.createURI("http://dbpedia.org/resource/" + name))
            .toList();

    @Option(names = "--files", paramLabel = "FILE", arity = "1..*", description = "Default: the DBpedia set.")
    List<Path> files = new ArrayList<>();

    @Option(names = "--nodes", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    int nodes = 64;

    @Option(names = "--transport", paramLabel = "NAME", description = "INPROC, TCP or SIM. Default: ${DEFAULT-VALUE}.")
    Transport transport = Transport.INPROC;

    @Option(names = "--spread", paramLabel = "HOW", description = "COMMUNITY or HASH. Default: ${DEFAULT-VALUE}.")
    Spread spread = Spread.COMMUNITY;

    @Option(
            names = "--pairs",
            paramLabel = "N",
            description = "Every fourth starts at one of the 20 largest hubs. Default: ${DEFAULT-VALUE}.")
    int pairs = 20;

    @Option(names = "--seed", paramLabel = "S", description = "Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Option(
            names = "--millis",
            paramLabel = "MS",
            description = "How long each pair is repeated for. Default: ${DEFAULT-VALUE}.")
    int millis = 200;

    @Mixin
    Inputs inputs;

    @Spec
    CommandSpec spec;

    private int turn;

    @Override
    public void run() {
        if (pairs < 1) {
            throw new KithException("--pairs must be 1 or more");
        }
        List<Path> data = files.isEmpty() ? inputs.files("dbpedia") : files;
        try (CentralStore central = new CentralStore();
                Testbed testbed = Testbed.launch(
                        new TestbedOptions()
                                .nodes(nodes)
                                .transport(transport)
                                .delay(false)
                                .seed(seed),
                        Progress.NONE)) {
            central.load(data);
            testbed.load(
                    testbed.members().get(0),
                    () -> Documents.read(data, ReadOptions.DEFAULT, quads -> {}),
                    spread,
                    Sharing.KEEP_LOCAL,
                    Progress.NONE);
            var graph = new CentralGraph();
            testbed.members().forEach(member -> member.peer().export(quads -> graph.add(0, quads)));
            List<Pair> asked = draw(graph);
            spec.commandLine().getErr().println("loaded; warming up");
            Timing.median(
                    Duration.ofMillis(50L * millis),
                    () -> List.copyOf(Lists.transform(asked, pair -> search(testbed, query(pair)))));
            asked.forEach(pair -> central.read(store -> PathShapes.count(store, pair.from(), pair.to(), K - 1)));
            compare(testbed, central, graph, asked);
            longer(testbed, asked.get(0));
        }
    }

    /** Each pair is the two ends of a random walk. The baseline starts at the less busy end, which suits it best. */
    private List<Pair> draw(CentralGraph graph) {
        var random = new SplittableRandom(seed);
        List<Node> hubs = graph.hubs(HUBS);
        List<Pair> all = new ArrayList<>();
        if (PRESIDENTS.stream().allMatch(president -> graph.degree(president) > 0)) {
            all.add(new Pair(PRESIDENTS.get(0), PRESIDENTS.get(1), 0));
        }
        for (int i = 0; i < pairs; i++) {
            int steps = random.nextInt(2, K + 1);
            Pair pair = i % 4 == 0 ? graph.draw(hubs, steps, random) : graph.draw(steps, random);
            all.add(graph.degree(pair.from()) <= graph.degree(pair.to()) ? pair : new Pair(pair.to(), pair.from(), 0));
        }
        return all;
    }

    private void compare(Testbed testbed, CentralStore central, CentralGraph graph, List<Pair> asked) {
        Table table = new Table("Pair", "Degrees", "Paths", "TDB2, ms", "auto, ms", "Messages", "Times faster");
        List<Double> gains = new ArrayList<>();
        for (Pair pair : asked) {
            Duration budget = Duration.ofMillis(millis);
            Timed<List<Long>> usual = Timing.median(
                    budget, () -> central.read(store -> PathShapes.count(store, pair.from(), pair.to(), K)));
            Timed<Found<PathSet>> kith = Timing.median(budget, () -> search(testbed, query(pair)));
            PathSet found = kith.value().value();
            if (!found.byLength().equals(usual.value())) {
                throw new KithException(
                        name(pair) + ": Kith finds " + found.byLength() + ", and TDB2 " + usual.value());
            }
            spec.commandLine().getErr().println(name(pair));
            gains.add(usual.millis() / kith.millis());
            table.add(
                    name(pair),
                    Table.cell(graph.degree(pair.from())) + " / " + Table.cell(graph.degree(pair.to())),
                    found.count(),
                    usual.millis(),
                    kith.millis(),
                    kith.value().cost().messages(),
                    gains.get(gains.size() - 1));
        }
        table.add("Geometric mean", "", "", "", "", "", Timing.geometricMean(gains));
        table.print(spec.commandLine().getOut());
    }

    /** What the asker keeps is measured as the heap that the answer holds, from which any path can still be listed. */
    private void longer(Testbed testbed, Pair pair) {
        Table table = new Table(name(pair), "Paths", "Edges fetched", "ms", "Heap held, MiB");
        Map<String, PathQuery> queries = ImmutableMap.of(
                "k=" + K,
                query(pair),
                "k=" + (K + 1),
                query(pair).k(K + 1),
                "k=" + LONG_K,
                query(pair).k(LONG_K),
                "k=" + LONG_K + " --limit 20",
                query(pair).k(LONG_K).limit(20));
        Timing.heap();
        queries.forEach((name, query) -> {
            double time = Timing.median(
                            Duration.ofMillis(millis),
                            () -> search(testbed, query).value().count())
                    .millis();
            List<Found<PathSet>> held = new ArrayList<>(List.of(search(testbed, query)));
            double with = Timing.heap();
            List<Long> sizes = List.of(held.get(0).value().count(), held.get(0).fetched());
            held.clear();
            table.add(name, sizes.get(0), sizes.get(1), time, Math.max(0, with - Timing.heap()));
        });
        table.print(spec.commandLine().getOut());
    }

    private static PathQuery query(Pair pair) {
        return new PathQuery(pair.from(), pair.to()).k(K);
    }

    /** Each time another node asks. */
    private Found<PathSet> search(Testbed testbed, PathQuery query) {
        Found<PathSet> found =
                testbed.members().get(turn++ % nodes).peer().associations().paths(query);
        if (!found.complete()) {
            throw new KithException(String.join("; ", found.gaps()));
        }
        return found;
    }

    private static String name(Pair pair) {
        return Stream.of(pair.from(), pair.to())
                .map(end -> Ascii.truncate(end.getURI().replaceFirst(".*[/#]", ""), 26, "…"))
                .collect(Collectors.joining(", "));
    }
}
