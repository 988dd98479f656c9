package org.kith.testbed.experiment;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kith.storage.association.PathQuery;
import org.kith.storage.association.StrategyName;
import org.kith.testbed.experiment.SearchTrial.Probe;
import org.kith.testbed.workload.CommunityCorpus;
import org.kith.testbed.workload.SyntheticCorpus;
import org.kith.testbed.workload.SyntheticCorpus.Shape;

/** The experiments of the zone paper, section 5, and the one that the super-peer paper leaves to the future. */
final class PathPapers {
    private static final int QUESTIONS = 10;
    private static final int QUICK_NODES = 256;
    private static final int PAPERS_NODES = 4096;
    private static final int PAPERS_K = 6;
    private static final int PAPERS_RADIUS = 4;

    private PathPapers() {}

    static void communities(Experiment experiment, Size size) {
        experiment
                .about(
                        "Every strategy on one graph that is cut into a community for each node, with zones of radius 4.")
                .claim(
                        "Figures 6 to 8: on DBpedia over 1,024 nodes, zones find every path of up to 4 edges, with far less bandwidth and far fewer entities visited than a breadth-first search.")
                .across("k", false)
                .by("strategy")
                .plotOnLogScale("bandwidth", "Bandwidth", Measure.QUERY_KILOBYTES)
                .plotOnLogScale("entities", "Entities visited", Measure.ENTITIES_VISITED)
                .plot("recall", "Recall", Measure.PERCENT_RECALL)
                .tabulate(Measure.QUERY_MESSAGES, Measure.PERCENT_IN_BORDERS);
        List<Probe> probes = IntStream.rangeClosed(1, 4)
                .boxed()
                .flatMap(k -> everyStrategy(k, PAPERS_RADIUS).stream())
                .toList();
        var trial = new SearchTrial(new CommunityCorpus(size.load()), probes, QUESTIONS);
        probes.forEach(probe -> experiment.add(
                probe.strategy().toString(), probe.k(), plane(size.nodes(64, 1024)), trial, probe.facet()));
    }

    static void growth(Experiment experiment, Size size) {
        experiment
                .about(
                        "Every strategy at k = 6 on the zone paper's synthetic knowledge bases, linked as by Barabási and Albert.")
                .claim(
                        "Figures 9 and 10: zones visit fewer than 100 entities among 512 to 4,096 nodes, far fewer than either broadcast, and finding an end takes hops that grow slowly with the network.")
                .across("nodes", true)
                .by("strategy")
                .plotOnLogScale("entities", "Entities visited", Measure.ENTITIES_VISITED)
                .plotOnLogScale("bandwidth", "Bandwidth", Measure.QUERY_KILOBYTES)
                .plot("lookup", "Finding an end in the DHT, which all do alike", Measure.LOOKUP_HOPS)
                .tabulate(Measure.QUERY_MESSAGES, Measure.QUERY_MILLIS, Measure.PERCENT_RECALL);
        var trial = new SearchTrial(
                new SyntheticCorpus(Shape.BARABASI_ALBERT, 0),
                everyStrategy(PAPERS_K, PathQuery.DEFAULT_RADIUS),
                2 * QUESTIONS);
        int most = size.nodes(QUICK_NODES, PAPERS_NODES);
        for (int nodes : IntStream.of(8, 4, 2, 1)
                .map(part -> most / part)
                .filter(nodes -> nodes == most || nodes >= 32)
                .toArray()) {
            trial.probes()
                    .forEach(probe ->
                            experiment.add(probe.strategy().toString(), nodes, plane(nodes), trial, probe.facet()));
        }
    }

    static void radius(Experiment experiment, Size size) {
        experiment
                .about(
                        "What larger zones cost to set up and save in each search, on the zone paper's synthetic knowledge bases.")
                .claim(
                        "Figures 11 and 12: among 4,096 nodes the messages that build the zones grow exponentially with the radius, from none at radius 1."
                                + " Those of a search with k = 25 fall dramatically, and a radius above 3 gains nothing.")
                .across("radius", false)
                .by("links and k")
                .plot("search", "Messages of a search", Measure.QUERY_MESSAGES)
                .plot("setup", "Bytes that build the zones", Measure.SETUP_KILOBYTES)
                .plot(
                        "setup-messages",
                        "Messages that build the zones, each with many advertisements",
                        Measure.SETUP_MESSAGES)
                .tabulate(Measure.QUERY_KILOBYTES, Measure.QUERY_MILLIS);
        for (Shape shape : Shape.values()) {
            for (int k : List.of(PAPERS_K, 25)) {
                List<Probe> probes = IntStream.rangeClosed(1, PAPERS_RADIUS)
                        .mapToObj(radius -> new Probe(StrategyName.ZONE, k, radius))
                        .toList();
                var trial = new SearchTrial(
                        new SyntheticCorpus(shape, 0), probes, k == PAPERS_K ? QUESTIONS : QUESTIONS / 2);
                probes.forEach(probe -> experiment.add(
                        shape + ", k=" + k,
                        probe.radius(),
                        plane(size.nodes(QUICK_NODES, PAPERS_NODES)),
                        trial,
                        probe.facet()));
            }
        }
    }

    static void borders(Experiment experiment, Size size) {
        experiment
                .about(
                        "One synthetic graph at k = 6, with more and more of its triples moved to a neighbouring knowledge base, so that the borders widen.")
                .claim(
                        "Section 5 asks, and does not measure, how the size of the borders bears on the cost, and what part of the data a query moves.")
                .across("triples moved, %", false)
                .by("strategy")
                .plot("fetched", "Edges fetched, of all there are", Measure.PERCENT_FETCHED)
                .plot("bandwidth", "Bandwidth", Measure.QUERY_KILOBYTES)
                .plot("borders", "Entities that lie in a border", Measure.PERCENT_IN_BORDERS)
                .tabulate(Measure.QUERY_MESSAGES, Measure.SETUP_KILOBYTES, Measure.PERCENT_RECALL);
        List<Probe> probes = everyStrategy(PAPERS_K, PathQuery.DEFAULT_RADIUS).subList(0, 3);
        for (int percent : List.of(0, 5, 15, 40)) {
            var trial = new SearchTrial(new SyntheticCorpus(Shape.BARABASI_ALBERT, percent), probes, QUESTIONS);
            probes.forEach(probe -> experiment.add(
                    probe.strategy().toString(), percent, plane(size.nodes(QUICK_NODES, 1024)), trial, probe.facet()));
        }
    }

    private static List<Probe> everyStrategy(int k, int radius) {
        return Stream.of(StrategyName.values())
                .map(strategy -> new Probe(strategy, k, radius))
                .toList();
    }

    private static Setup plane(int nodes) {
        return Setup.plane(nodes, Math.max(1, (int) Math.sqrt(nodes) / 2));
    }
}
