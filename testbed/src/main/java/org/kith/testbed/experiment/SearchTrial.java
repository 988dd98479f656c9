package org.kith.testbed.experiment;

import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.storage.association.Found;
import org.kith.storage.association.PathQuery;
import org.kith.storage.association.PathSet;
import org.kith.storage.association.StrategyName;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;
import org.kith.testbed.workload.CentralGraph;
import org.kith.testbed.workload.CentralGraph.Pair;
import org.kith.testbed.workload.CommunityCorpus;
import org.kith.testbed.workload.Corpus;

/** Loads a corpus, and has each of some strategies answer the same questions. Each probe's figures are a facet. */
record SearchTrial(Corpus corpus, List<Probe> probes, int questions) implements Trial {
    /** One way to search. */
    record Probe(StrategyName strategy, int k, int radius) {
        String facet() {
            return strategy + " k=" + k + " r=" + radius + " ";
        }
    }

    /** Longer paths are too many to count. Their edges are still gathered, which is all that costs messages. */
    private static final int LONGEST_COUNTED = 6;

    /** The paper's walks from the source to the destination. */
    private static final int LONGEST_WALK = 10;

    /** A time limit that is never reached, so that no figure depends on the speed of the machine. */
    private static final Duration NO_HURRY = Duration.ofDays(1);

    @Override
    public Observation run(Testbed testbed, RandomGenerator random, Progress progress) {
        corpus.loadInto(testbed, random, progress);
        var graph = new CentralGraph();
        for (int i = 0; i < testbed.members().size(); i++) {
            int holder = i;
            testbed.members().get(i).peer().export(quads -> graph.add(holder, quads));
        }
        // Gateways are found before anything is measured, so that a zone's upkeep is its advertisements alone.
        ask(testbed, graph.draw(1, random), new Probe(StrategyName.ZONE, 1, 1));
        Map<Integer, Map<Pair, Long>> byK = new HashMap<>();
        Map<String, Double> figures = new TreeMap<>();
        for (Probe probe : probes) {
            progress.update("searching", probes.indexOf(probe), probes.size());
            Map<Pair, Long> truths = byK.computeIfAbsent(probe.k, k -> draw(graph, k, random));
            Observation.of(measure(testbed, graph, truths, probe))
                    .figures()
                    .forEach((column, value) -> figures.put(probe.facet() + column, value));
        }
        return new Observation(figures, null);
    }

    /** Connected pairs, each with the number of its paths. */
    private Map<Pair, Long> draw(CentralGraph graph, int k, RandomGenerator random) {
        List<Pair> pairs = Stream.generate(() -> graph.draw(1 + random.nextInt(Math.min(k, LONGEST_WALK)), random))
                .limit(questions)
                .toList();
        return Maps.toMap(pairs, pair -> k > LONGEST_COUNTED ? 0 : graph.paths(pair, k));
    }

    private static Map<Measure, Double> measure(
            Testbed testbed, CentralGraph graph, Map<Pair, Long> truths, Probe probe) {
        Map<Measure, Double> sums = new EnumMap<>(Measure.class);
        BiConsumer<Measure, Double> mean = (measure, value) -> sums.merge(measure, value / truths.size(), Double::sum);
        truths.forEach((pair, truth) -> {
            Found<PathSet> found = ask(testbed, pair, probe);
            Member asker = testbed.members().get(pair.holder());
            mean.accept(
                    Measure.PERCENT_RECALL,
                    probe.k > LONGEST_COUNTED
                            ? Double.NaN
                            : 100.0 * found.value().count() / truth);
            mean.accept(Measure.QUERY_MESSAGES, (double) found.cost().messages());
            mean.accept(Measure.QUERY_KILOBYTES, found.cost().bytes() / 1e3);
            mean.accept(Measure.QUERY_MILLIS, (double) found.cost().millis());
            mean.accept(Measure.ENTITIES_VISITED, (double) found.visited());
            mean.accept(Measure.PERCENT_FETCHED, 100.0 * found.fetched() / graph.edges());
            mean.accept(Measure.LOOKUP_HOPS, (double)
                    testbed.route(asker, asker.peer().placement().key(pair.to()))
                            .cost()
                            .hops());
            sums.merge(Measure.SETUP_MESSAGES, (double) found.upkeep().messages(), Double::sum);
            sums.merge(Measure.SETUP_KILOBYTES, found.upkeep().bytes() / 1e3, Double::sum);
        });
        sums.put(Measure.PERCENT_IN_BORDERS, 100 * graph.sharedShare());
        return sums;
    }

    private static Found<PathSet> ask(Testbed testbed, Pair pair, Probe probe) {
        var query = new PathQuery(pair.from(), pair.to())
                .k(probe.k)
                .strategy(probe.strategy)
                .radius(probe.radius)
                .timeLimit(NO_HURRY);
        Found<PathSet> found = testbed.members()
                .get(pair.holder())
                .peer()
                .associations()
                .paths(probe.k > LONGEST_COUNTED ? query.limit(1) : query);
        if (!found.complete()) {
            throw new KithException(
                    "a search by " + probe.strategy + " did not finish: " + String.join("; ", found.gaps()));
        }
        return found;
    }

    @Override
    public String method() {
        return corpus.description()
                + " All keep their triples local. Each question is asked by a node that holds its start, and ends where a random walk"
                + " of at most k steps from there does. Recall is against a depth-first search of the merged graph. Setting up is counted apart from the"
                + " questions, and in all; for zones it is the advertisements, without the lookups that find the gateways.";
    }

    @Override
    public Map<String, Object> parameters() {
        return Map.of("questions", questions);
    }

    @Override
    public boolean needsStorage() {
        return true;
    }

    @Override
    public double work(int nodes) {
        boolean real =
                corpus instanceof CommunityCorpus communal && !communal.files().isEmpty();
        return (real ? 1e7 : 0)
                + (real ? 1e5 : 0) * probes.size() * questions
                + nodes * (3000.0 + 10 * probes.size() * questions);
    }

    @Override
    public int fewestNodes() {
        return 4;
    }
}
