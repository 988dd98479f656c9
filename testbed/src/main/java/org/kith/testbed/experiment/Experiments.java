package org.kith.testbed.experiment;

import com.google.common.collect.ImmutableMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.kith.overlay.KithException;
import org.kith.overlay.routing.Schemes;
import org.kith.testbed.report.DataTable;

/** The experiments by name, and sweeps. */
public final class Experiments {
    /** One testbed of a sweep: the value of the option that varies, and of the one that tells the series apart. */
    public record Step(String value, String series, Setup setup) {}

    /** The flags are those parts of a {@link Size} that it heeds. */
    private record Entry(String name, String title, List<String> flags, BiConsumer<Experiment, Size> design) {
        Experiment at(Size size) {
            Experiment experiment = new Experiment(name, title);
            design.accept(experiment, size);
            return experiment;
        }
    }

    private static final List<String> ONE_TESTBED =
            List.of("--nodes", "--topology", "--domains", "--links", "--messages");
    private static final List<String> GROWING = List.of("--nodes", "--domains", "--links", "--messages");
    private static final List<String> TWO_TIER = List.of("--nodes", "--messages");

    private static final List<Entry> ALL = List.of(
            new Entry("schemes", "The four routing schemes: hops and their price", ONE_TESTBED, Experiments::schemes),
            new Entry("ratios", "Hops against the ratio of near to far links", ONE_TESTBED, SmallWorldPaper::ratios),
            new Entry(
                    "distributions",
                    "Hops for three neighbour distributions",
                    ONE_TESTBED,
                    SmallWorldPaper::distributions),
            new Entry("clustering", "The clustering coefficient", ONE_TESTBED, SmallWorldPaper::clustering),
            new Entry(
                    "domains",
                    "Hops against the number of domains",
                    List.of("--nodes", "--links", "--messages"),
                    SmallWorldPaper::domains),
            new Entry("scaling", "Hops against size, and the log-log slope", GROWING, SmallWorldPaper::scaling),
            new Entry("destinations", "Three ways to choose a destination", GROWING, SmallWorldPaper::destinations),
            new Entry("geodesic", "Mean geodesic distance beside the routes taken", GROWING, SmallWorldPaper::geodesic),
            new Entry(
                    "random-failure",
                    "Delivery when random nodes crash",
                    ONE_TESTBED,
                    (experiment, size) -> SmallWorldPaper.failure(experiment, size, false)),
            new Entry(
                    "targeted-failure",
                    "Delivery when the most linked nodes crash",
                    ONE_TESTBED,
                    (experiment, size) -> SmallWorldPaper.failure(experiment, size, true)),
            new Entry(
                    "churn",
                    "Lookups while nodes crash and join",
                    List.of("--nodes", "--topology", "--domains", "--links"),
                    ChurnTrial::design),
            new Entry("two-tier-size", "Two-tier routing and Chord: hops against size", TWO_TIER, TwoTierPaper::size),
            new Entry(
                    "two-tier-clusters",
                    "Two-tier routing and Chord: hops against clusters",
                    TWO_TIER,
                    TwoTierPaper::clusters),
            new Entry(
                    "join-leave",
                    "Two-tier routing and Chord: messages per join and leave",
                    List.of("--nodes"),
                    TwoTierPaper::joinAndLeave),
            new Entry(
                    "zone-communities",
                    "Path search on data cut into communities: recall, bandwidth and entities",
                    List.of("--nodes", "--load"),
                    PathPapers::communities),
            new Entry(
                    "zone-size",
                    "Path search against size: entities, bandwidth and lookup hops",
                    List.of("--nodes"),
                    PathPapers::growth),
            new Entry(
                    "zone-radius",
                    "Zones: upkeep and the cost of a search against the radius",
                    List.of("--nodes"),
                    PathPapers::radius),
            new Entry(
                    "borders", "Path search against the size of the borders", List.of("--nodes"), PathPapers::borders));

    private Experiments() {}

    /** The titles by name. */
    public static Map<String, String> titles() {
        return ALL.stream().collect(ImmutableMap.toImmutableMap(Entry::name, Entry::title));
    }

    /** Refuses a part of the size that the experiment would ignore. */
    public static Experiment named(String name, Size size) {
        Entry entry = ALL.stream()
                .filter(candidate -> candidate.name.equals(name))
                .findFirst()
                .orElseThrow(() -> new KithException(
                        "there is no experiment " + name + "; choose from " + String.join(", ", titles().keySet())));
        for (String flag : size.given()) {
            if (!entry.flags.contains(flag)) {
                throw new KithException(
                        name + " has no use for " + flag + "; it takes " + String.join(", ", entry.flags));
            }
        }
        return entry.at(size);
    }

    /** Each heeds those parts of the size that it has a use for. */
    public static List<Experiment> all(Size size) {
        return ALL.stream().map(entry -> entry.at(size)).toList();
    }

    /**
     * Surveys testbeds that differ in one option, or two.
     *
     * @param option the flag that varies along the x axis, without its dashes
     * @param by the flag that tells the series apart, or nothing
     * @param size says only how many messages are sent
     */
    public static Experiment sweep(String option, String by, List<Step> steps, Size size) {
        String both = option + (by.isEmpty() ? "" : " by " + by);
        double[] numbers = steps.stream()
                .filter(step -> DataTable.isNumber(step.value))
                .mapToDouble(step -> Double.parseDouble(step.value))
                .sorted()
                .toArray();
        Experiment experiment = new Experiment("sweep-" + both.replaceAll("[^a-z]+", "-"), "A sweep over " + both)
                .about("Hops and their price in testbeds that differ only in " + both.replace(" by ", " and ") + ".")
                .across(option, numbers.length > 0 && numbers[numbers.length - 1] >= 16 * numbers[0])
                .by(by);
        steps.forEach(step -> experiment.add(step.series, step.value, step.setup, size.survey(step.setup)));
        return plotHopsAndPrice(experiment).tabulate(Measure.GEODESIC, Measure.CLUSTERING);
    }

    private static void schemes(Experiment experiment, Size size) {
        Setup testbed = size.testbed(2000, 100_000);
        int links = Objects.requireNonNullElse(size.links(), 100);
        plotHopsAndPrice(experiment)
                .about("Every routing scheme on the same nodes, with what its short routes cost in state and upkeep.")
                .across("routing", false)
                .snapshotAt(testbed.routing(Schemes.DEFAULT, links));
        Schemes.NAMES.forEach(
                scheme -> experiment.add("", scheme, testbed.routing(scheme, links), size.survey(testbed)));
    }

    private static Experiment plotHopsAndPrice(Experiment experiment) {
        return experiment
                .plot("hops", "Hops", Measure.HOPS_ANY, Measure.HOPS_SAME_DOMAIN)
                .plot("stretch", "Stretch to any node", Measure.STRETCH)
                .tabulate(Measure.DEGREE)
                .plot("state", "State: the leaf set and tables, encoded", Measure.STATE_BYTES)
                .plot("upkeep", "Upkeep, reckoned from each node's last round", Measure.UPKEEP_BYTES_PER_SECOND);
    }
}
