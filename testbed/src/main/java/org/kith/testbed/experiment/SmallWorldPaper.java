package org.kith.testbed.experiment;

import static org.kith.testbed.experiment.Measure.CLUSTERING;
import static org.kith.testbed.experiment.Measure.GEODESIC;
import static org.kith.testbed.experiment.Measure.HOPS_ANY;
import static org.kith.testbed.experiment.Measure.HOPS_DOMAIN_AGAIN;
import static org.kith.testbed.experiment.Measure.HOPS_SAME_DOMAIN;

import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Ints;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.kith.overlay.routing.Distribution;
import org.kith.overlay.routing.Schemes;

/**
 * The experiments of Leist and Hawick, "A Small-World Network Model for Distributed Storage of Semantic Metadata",
 * section 6, and those that its section 7 leaves for later.
 */
final class SmallWorldPaper {
    private static final int QUICK_NODES = 1200;
    private static final int PAPERS_NODES = 100_000;
    private static final String PAPERS_SIZE = "100,000 nodes in 100 domains with 100 links";
    private static final int USUAL_RATIO = 70;
    private static final String ANY = "Hops to any node";
    private static final String SAME = "Hops within the sender's domain";
    private static final String RATIO = "near table's share of the links, %";

    private static final Map<String, Distribution> DISTRIBUTIONS = ImmutableMap.of(
            "centred", Distribution.CENTRED,
            "even", Distribution.parse("1"),
            "inverse", Distribution.parse("20,15,10,5,2,5,10,15,20"));

    private SmallWorldPaper() {}

    static void ratios(Experiment experiment, Size size) {
        experiment
                .about("The segments scheme, with a fixed number of links split in different ways between the near"
                        + " table, which serves a node's own domain, and the far table.")
                .claim("Figures 1 and 2, at " + PAPERS_SIZE
                        + ": 30/70 takes the most hops. Within a domain 70/30 is the best of the ratios from"
                        + " 30/70 to 70/30; to any node, 50/50 or 60/40 is slightly better.")
                .plot("any", ANY, HOPS_ANY)
                .plot("same-domain", SAME, HOPS_SAME_DOMAIN);
        addRatios(experiment, size, "", Distribution.CENTRED, List.of(30, 40, 50, 60, 70, 80));
    }

    static void distributions(Experiment experiment, Size size) {
        experiment
                .about("The segments scheme, with its links spread over the ring in three ways: centred on the node"
                        + " (2,5,10,15,20,15,10,5,2), evenly (1), or away from it (20,15,10,5,2,5,10,15,20).")
                .claim("Figures 1 and 2, at " + PAPERS_SIZE
                        + ": the centred distribution takes the fewest hops, to any node and within a"
                        + " domain. The inverse one takes the most, and varies much more from run to run.")
                .plot("any", ANY, HOPS_ANY)
                .plot("same-domain", SAME, HOPS_SAME_DOMAIN);
        addDistributions(experiment, size);
    }

    static void clustering(Experiment experiment, Size size) {
        experiment
                .about(
                        "The share of the pairs of a node's neighbours in which one links to the other, as the mean of up"
                                + " to 1,000 nodes of the segments scheme.")
                .claim("Figure 6, at " + PAPERS_SIZE
                        + ": clustering is low throughout. It falls as the near table grows, until about 60/40, and"
                        + " then rises. Where the near table is large, the even distribution clusters more than the"
                        + " centred one.")
                .plot("coefficient", "Clustering coefficient", CLUSTERING);
        addDistributions(experiment, size);
    }

    private static void addDistributions(Experiment experiment, Size size) {
        List<Integer> ratios = size.full() ? List.of(30, 40, 50, 60, 70, 80) : List.of(30, 50, 70);
        DISTRIBUTIONS.forEach((name, weights) -> addRatios(experiment.by("distribution"), size, name, weights, ratios));
    }

    private static void addRatios(
            Experiment experiment, Size size, String series, Distribution distribution, List<Integer> ratios) {
        Setup testbed = size.testbed(QUICK_NODES, PAPERS_NODES);
        experiment.across(RATIO, false).snapshotAt(testbed.routing("segments", size.tableLinks()));
        for (int ratio : ratios) {
            experiment.add(
                    series, ratio, testbed.segments(size.tableLinks(), ratio, distribution), size.survey(testbed));
        }
    }

    static void domains(Experiment experiment, Size size) {
        int nodes = size.nodes(QUICK_NODES, PAPERS_NODES);
        List<Integer> counts = nodes == PAPERS_NODES
                ? IntStream.rangeClosed(0, 10).mapToObj(i -> 10 + 100 * i).toList()
                : IntStream.of(10_000, 1000, 300, 100, 30, 10)
                        .mapToObj(each -> Math.max(1, nodes / each))
                        .distinct()
                        .toList();
        experiment
                .about("The segments scheme, with the same nodes in more and more domains.")
                .claim(
                        "Figures 3 and 4: hops within a domain fall as domains get smaller. To any of 100,000 nodes, about"
                                + " 100 domains are best at every ratio; there can be too many, above all for a small far table.")
                .across("domains", nodes != PAPERS_NODES)
                .by("tables")
                .plot("any", ANY, HOPS_ANY)
                .plot("same-domain", SAME, HOPS_SAME_DOMAIN)
                .snapshotAt(Setup.plane(nodes, counts.get(counts.size() / 2)).routing("segments", size.tableLinks()));
        for (int ratio : size.full() ? List.of(30, 50, USUAL_RATIO) : List.of(30, USUAL_RATIO)) {
            for (int count : counts) {
                Setup setup = Setup.plane(nodes, count).segments(size.tableLinks(), ratio, Distribution.CENTRED);
                experiment.add("near " + ratio + "%", count, setup, size.survey(setup));
            }
        }
    }

    static void scaling(Experiment experiment, Size size) {
        experiment
                .about("The paper's scheme and Kith's default, as the overlay grows by domains of a fixed size.")
                .claim(
                        "Figure 8, with 100 links: on a log-log plot from 1,000 to 101,000 nodes, hops to any node form a straight line"
                                + " of slope 0.117, and hops within a domain one of slope -0.005.")
                .plot("linear", "Hops against size", HOPS_ANY, HOPS_SAME_DOMAIN)
                .fit("log-log", "The same on logarithmic axes", HOPS_ANY, HOPS_SAME_DOMAIN);
        addSizes(experiment.by("routing"), size, "segments", "tuned");
    }

    static void destinations(Experiment experiment, Size size) {
        experiment
                .about("The segments scheme, with messages to any node, to a node of the sender's domain, and to a node"
                        + " of the domain that the sender's last message to any node went to.")
                .claim("Figure 7: with one domain the three ways agree. With more, a domain that was just written to is"
                        + " slightly nearer than a random one, though the figures are noisy.")
                .plot(
                        "hops",
                        "Hops for three ways to choose a destination",
                        HOPS_ANY,
                        HOPS_SAME_DOMAIN,
                        HOPS_DOMAIN_AGAIN);
        addSizes(experiment, size, "segments");
    }

    static void geodesic(Experiment experiment, Size size) {
        experiment
                .about("The shortest paths over the nodes' links, which only a view of the whole overlay could find,"
                        + " beside the routes that messages take. They are exact from each of up to 100 random nodes to"
                        + " all others.")
                .claim("Section 6.3 calls the overlay a small world, in which the mean geodesic distance grows at most"
                        + " logarithmically, but could not compute that distance.")
                .across("nodes", true)
                .plot("hops", "Routes and shortest paths", HOPS_ANY, GEODESIC);
        addSizes(experiment.by("routing"), size, "segments", "tuned");
    }

    /** From one domain to one more than the size has, as the paper goes from 1 to 101. */
    private static void addSizes(Experiment experiment, Size size, String... schemes) {
        int nodes = size.nodes(QUICK_NODES, PAPERS_NODES);
        int most = size.domains(nodes);
        int steps = Math.min(most, size.full() ? 10 : 4);
        experiment.across("nodes", experiment.x.log());
        for (String scheme : schemes) {
            for (int step = 0; step <= steps; step++) {
                int domains = 1 + (int) ((long) step * most / steps);
                int count = Ints.saturatedCast((long) domains * (nodes / most));
                Setup setup = Setup.plane(count, domains).routing(scheme, size.tableLinks());
                experiment.add(schemes.length > 1 ? scheme : "", count, setup, size.survey(setup));
            }
        }
    }

    static void failure(Experiment experiment, Size size, boolean targeted) {
        Setup testbed = size.testbed(QUICK_NODES / 3, PAPERS_NODES);
        experiment
                .about("How many messages still arrive when "
                        + (targeted ? "the nodes that most others link to" : "random nodes")
                        + " crash, before and after the overlay has repaired itself.")
                .claim(
                        "Section 7 leaves this for later. It notes that a network without hubs suffers about equally from"
                                + " random failures and from attacks.")
                .across("nodes that crash, %", false)
                .by("routing")
                .plot("first-try", "Before repair: delivered at the first try", Measure.PERCENT_FIRST_TRY)
                .plot("retries", "Before repair: delivered with retries", Measure.PERCENT_WITH_RETRIES)
                .plot("repaired", "After repair: delivered at the first try", Measure.PERCENT_FIRST_TRY_REPAIRED)
                .tabulate(Measure.PERCENT_WITH_RETRIES_REPAIRED)
                .plot("hops", "After repair: hops to any node", Measure.HOPS_REPAIRED)
                .tabulate(Measure.PERCENT_CONNECTED)
                .snapshotAt(testbed.routing(Schemes.DEFAULT, size.tableLinks()));
        for (String scheme : Schemes.NAMES) {
            for (int percent : List.of(10, 30, 50)) {
                FailureTrial failure = new FailureTrial(percent, targeted, size.failureMessages());
                experiment.add(scheme, percent, testbed.routing(scheme, size.tableLinks()), failure);
            }
        }
    }
}
