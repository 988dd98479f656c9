package org.kith.testbed.experiment;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.kith.overlay.Progress;
import org.kith.overlay.ring.Domain;
import org.kith.testbed.HopCounts;
import org.kith.testbed.HopReport;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;
import org.kith.testbed.measure.Probes;

/** Measures an overlay in good health: its hops as {@code kith hops} counts them, their price, and its graph. */
record HopTrial(int messages) implements Trial {
    private static final int MOST_REVISITS = 100_000;

    @Override
    public Observation run(Testbed testbed, RandomGenerator random, Progress progress) {
        HopReport hops = testbed.hops(messages, progress).value();
        OverlayGraph graph = new OverlayGraph(testbed.members());
        Map<Measure, Double> figures = new EnumMap<>(Measure.class);
        figures.put(Measure.HOPS_ANY, mean(hops.any()));
        figures.put(Measure.HOPS_SAME_DOMAIN, mean(hops.sameDomain()));
        figures.put(Measure.STRETCH, hops.any().stretch().orElse(Double.NaN));
        figures.put(Measure.DEGREE, hops.meanDegree());
        figures.put(Measure.STATE_BYTES, hops.stateBytes());
        figures.put(Measure.UPKEEP_BYTES_PER_SECOND, hops.upkeepRate());
        figures.put(Measure.PERCENT_DELIVERED, 100.0 * hops.delivered() / hops.sent());
        figures.put(Measure.CLUSTERING, graph.clustering(random));
        figures.put(Measure.GEODESIC, graph.paths(random).meanLength());
        figures.put(Measure.HOPS_DOMAIN_AGAIN, revisit(testbed, random, progress));
        return Observation.of(figures);
    }

    private static double mean(HopCounts counts) {
        return counts.count() == 0 ? Double.NaN : counts.mean();
    }

    /** The paper's third way: a node that has sent to a random node sends into that node's domain again. */
    private double revisit(Testbed testbed, RandomGenerator random, Progress progress) {
        List<Member> members = testbed.members();
        Map<Domain, List<Member>> byDomain = members.stream().collect(Collectors.groupingBy(Member::domain));
        List<Probes.Pair> first =
                DeliveryRate.randomPairs(members, Math.min(MOST_REVISITS, (messages + 3) / 4), random);
        DeliveryRate.of(testbed, first, progress);
        List<Probes.Pair> second = first.stream()
                .map(pair -> Probes.draw(
                        pair.from(), requireNonNull(byDomain.get(pair.to().domain())), random))
                .toList();
        return DeliveryRate.of(testbed, second, progress).meanHops();
    }

    @Override
    public String method() {
        return "Once all nodes have joined and done one round of upkeep, real messages go between random nodes, half of"
                + " them within the sender's domain. A hop is one forward; replies do not count.";
    }

    @Override
    public Map<String, Object> parameters() {
        return Map.of("messages", messages);
    }

    @Override
    public double work(int nodes) {
        return 6.0 * messages + 12.0 * Math.min(MOST_REVISITS, messages / 4);
    }
}
