package org.kith.testbed.experiment;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Progress;
import org.kith.overlay.ring.Domain;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;
import org.kith.testbed.measure.Probes;
import org.kith.testbed.report.Heatmap;
import org.kith.testbed.report.SiteMap;
import org.kith.testbed.topology.Topology;

/** Takes a testbed's {@link Snapshot}. Of a large one it shows an even sample, so that the page stays small. */
record SnapshotTrial() implements Trial {
    private static final int MOST_SITES = 4096;
    private static final int MOST_LINKS = 10_000;
    private static final int MOST_DOMAINS = 40;
    private static final int MESSAGES = 20_000;
    private static final int MOST_PER_CELL = 100;

    @Override
    public Observation run(Testbed testbed, RandomGenerator random, Progress progress) {
        Map<Domain, List<Member>> byDomain = testbed.members().stream().collect(Collectors.groupingBy(Member::domain));
        List<Domain> ring = testbed.domains().stream()
                .sorted(Comparator.comparingLong(Domain::hash))
                .toList();
        List<Domain> shown = evenSample(ring, MOST_DOMAINS);
        int perCell = Math.min(MOST_PER_CELL, MESSAGES / (shown.size() * shown.size()));
        Heatmap hops = new Heatmap(
                "Mean hops from domain to domain",
                "from",
                "to",
                names(shown),
                meanHops(testbed, shown.stream().map(byDomain::get).toList(), perCell, random, progress));
        String hopsCaption = part(shown.size(), ring.size(), "domains") + ", in the order of their hashes on the ring."
                + " Each cell is the mean of " + perCell + " messages.";
        Topology topology = testbed.topology();
        // In a top-down topology each system has a plane of its own, and drawn on one they would cover each other.
        boolean apart = topology.asCount() > 1 && topology.asCount() < topology.size() && ring.size() > 1;
        SiteMap sites = sites(testbed, ring, apart);
        String sitesCaption = part(sites.dots().size(), topology.size(), "nodes")
                + (apart ? ", with a tile for each domain" : "")
                + (topology.edges().isEmpty()
                        ? ". On a random plane, a node's domain has nothing to do with its place."
                        : sites.lines().isEmpty() ? "; links are left out." : ". Links between domains are grey.");
        return new Observation(Map.of(), new Snapshot(sites, sitesCaption, hops, hopsCaption, testbed.warnings()));
    }

    private static SiteMap sites(Testbed testbed, List<Domain> ring, boolean apart) {
        Topology topology = testbed.topology();
        List<SiteMap.Dot> dots = evenSample(testbed.members(), MOST_SITES).stream()
                .map(member -> new SiteMap.Dot(
                        topology.x(member.site()), topology.y(member.site()), ring.indexOf(member.domain())))
                .toList();
        List<SiteMap.Line> lines =
                dots.size() < topology.size() || topology.edges().size() > MOST_LINKS
                        ? List.of()
                        : topology.edges().stream()
                                .map(edge -> new SiteMap.Line(edge.from(), edge.to()))
                                .toList();
        SiteMap map = new SiteMap("The topology by domain", names(ring), dots, lines);
        return apart ? map.tiled() : map;
    }

    private static List<@Nullable Double> meanHops(
            Testbed testbed, List<List<Member>> domains, int perCell, RandomGenerator random, Progress progress) {
        List<Probes.Pair> pairs = new ArrayList<>();
        List<IntSummaryStatistics> cells = new ArrayList<>();
        List<IntSummaryStatistics> cellOfPair = new ArrayList<>();
        for (List<Member> from : domains) {
            for (List<Member> to : domains) {
                IntSummaryStatistics cell = new IntSummaryStatistics();
                cells.add(cell);
                boolean alone = to.size() == 1 && to.equals(from);
                for (int i = 0; i < perCell && !alone; i++) {
                    pairs.add(Probes.draw(from.get(random.nextInt(from.size())), to, random));
                    cellOfPair.add(cell);
                }
            }
        }
        Probes.send(
                testbed,
                pairs.size(),
                pairs::get,
                (outcome, index) -> outcome.route()
                        .ifPresent(route ->
                                cellOfPair.get(index).accept(route.steps().size())),
                progress);
        List<@Nullable Double> means = new ArrayList<>();
        cells.forEach(cell -> means.add(cell.getCount() == 0 ? null : cell.getAverage()));
        return means;
    }

    private static <T> List<T> evenSample(List<T> all, int most) {
        int size = Math.min(most, all.size());
        return IntStream.range(0, size)
                .mapToObj(i -> all.get((int) ((long) i * all.size() / size)))
                .toList();
    }

    private static List<String> names(List<Domain> domains) {
        return domains.stream()
                .map(domain -> domain.iri().replaceAll("^\\w+://|\\.example$", ""))
                .toList();
    }

    private static String part(int shown, int all, String things) {
        return String.format(
                Locale.ROOT, shown < all ? "%2$,d of the %1$,d %3$s" : "All %1$,d %3$s", all, shown, things);
    }

    @Override
    public String method() {
        return "One launch of its own, with the first seed";
    }

    @Override
    public double work(int nodes) {
        return 6.0 * MESSAGES;
    }
}
