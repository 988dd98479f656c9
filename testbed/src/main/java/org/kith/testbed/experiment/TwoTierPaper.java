package org.kith.testbed.experiment;

import java.util.List;
import java.util.stream.LongStream;
import org.kith.overlay.routing.Schemes;

/** The experiments of the paper on a two-tier semantic network, section 3.2. Its clusters are Kith's domains. */
final class TwoTierPaper {
    private static final int MOST_CONTACTS = 5;
    private static final int FEWEST_NODES = 32;
    private static final int QUICK_NODES = 512;
    private static final int CLUSTERS = 16;
    private static final int CLUSTER_SIZE = 8;
    private static final int CHANGES = 50;

    private TwoTierPaper() {}

    static void size(Experiment experiment, Size size) {
        experiment
                .about("Two-tier routing in 16 clusters with s long contacts, beside flat Chord.")
                .claim("Figure 5: with 2 or more long contacts, routes are shorter than Chord's for up to 8,192 nodes,"
                        + " and they grow with the logarithm of the number of nodes.")
                .across("nodes", true)
                .plot("hops", "Hops to any node", Measure.HOPS_ANY);
        for (int nodes : doubling(FEWEST_NODES, size.nodes(QUICK_NODES, 1 << 13))) {
            Setup testbed = Setup.plane(nodes, CLUSTERS);
            addSchemes(experiment, nodes, testbed, size.survey(testbed));
        }
    }

    static void clusters(Experiment experiment, Size size) {
        experiment
                .about(
                        "Two-tier routing in clusters of 8 nodes with s long contacts, beside flat Chord on as many nodes.")
                .claim("Figure 6: more long contacts shorten routes markedly. Among M clusters a route takes of the"
                        + " order of (log M)² / s hops.")
                .across("clusters", true)
                .plot("hops", "Hops to any node", Measure.HOPS_ANY);
        for (int nodes : doubling(CLUSTERS * CLUSTER_SIZE, size.nodes(QUICK_NODES, 1 << 14))) {
            Setup testbed = Setup.plane(nodes, nodes / CLUSTER_SIZE);
            addSchemes(experiment, nodes / CLUSTER_SIZE, testbed, size.survey(testbed));
        }
    }

    static void joinAndLeave(Experiment experiment, Size size) {
        experiment
                .about(
                        "What it costs when a node joins or leaves, with as many clusters as each has nodes, for two-tier"
                                + " routing with s long contacts and for flat Chord.")
                .claim("Figure 7: joining and leaving cost markedly fewer messages than in Chord, because the finger"
                        + " tables are smaller.")
                .across("nodes", true)
                .plot("join", "Messages per join", Measure.MESSAGES_PER_JOIN)
                .plot("leave", "Messages per leave", Measure.MESSAGES_PER_LEAVE)
                .plot("upkeep", "Upkeep", Measure.UPKEEP_BYTES_PER_SECOND);
        for (int nodes : doubling(FEWEST_NODES, size.nodes(QUICK_NODES, 1 << 14))) {
            Setup testbed = Setup.plane(nodes, (int) Math.round(Math.sqrt(nodes)))
                    .with("no-delay", true, (options, none) -> options.delay(!none));
            addSchemes(experiment, nodes, testbed, new JoinLeaveTrial(CHANGES));
        }
    }

    private static void addSchemes(Experiment experiment, int x, Setup testbed, Trial trial) {
        for (int contacts = 1; contacts <= MOST_CONTACTS; contacts++) {
            experiment.add("two-tier s=" + contacts, x, testbed.twoTier(contacts), trial);
        }
        experiment.add("chord", x, testbed.routing("chord", new Schemes()), trial);
        experiment.by("routing").snapshotAt(testbed.twoTier(3));
    }

    private static List<Integer> doubling(int least, int most) {
        Size.requireAtLeast("--nodes", most, least);
        return LongStream.iterate(least, nodes -> nodes <= most, nodes -> 2 * nodes)
                .mapToObj(Math::toIntExact)
                .toList();
    }
}
