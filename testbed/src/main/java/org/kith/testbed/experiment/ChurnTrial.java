package org.kith.testbed.experiment;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.math.Quantiles;
import com.google.common.math.Stats;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.overlay.ring.Id;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.transport.Traffic;
import org.kith.testbed.Churn;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;

/**
 * Lookups under steady churn, measured as for the Bamboo DHT: ten nodes look one key up at once.
 *
 * @param medianMinutes the nodes' median lifetime
 * @param minutes for how long it measures, after as long a warm-up
 */
record ChurnTrial(double medianMinutes, int minutes) implements Trial {
    private static final int AT_ONCE = 10;
    private static final int KEYS_PER_SECOND = 2;
    private static final Duration SECOND = Duration.ofSeconds(1);

    /** Longer than a lookup keeps trying. */
    private static final Duration LAST_ANSWERS = Duration.ofSeconds(65);

    private static final class Lookup {
        final Meter meter = new Meter();
        boolean askerCrashed;
        boolean correct;

        @Nullable
        Id answer;

        double millis;
    }

    static void design(Experiment experiment, Size size) {
        Setup testbed = size.testbed(200, 1000);
        if (size.domains() == null && size.topology() == null) {
            int nodes = size.nodes(200, 1000);
            testbed = Setup.plane(nodes, Math.max(1, nodes / 100));
        }
        testbed = testbed.routing(Schemes.DEFAULT, size.tableLinks());
        experiment
                .about("Nodes crash without a word and are replaced, ever faster, while others look keys up.")
                .across("median lifetime, minutes", true)
                .snapshotAt(testbed)
                .plot("lookups", "Lookups", Measure.PERCENT_CORRECT, Measure.PERCENT_AGREED)
                .plot("latency", "Latency of lookups", Measure.LOOKUP_MILLIS, Measure.LOOKUP_MILLIS_P99)
                .plot("upkeep", "Upkeep, with joins", Measure.UPKEEP_BYTES_PER_SECOND)
                .plot("stability", "Time to stability, for each broken link", Measure.SECONDS_TO_STABILITY);
        for (String median : List.of("1.4", "2.9", "5.9", "11.7", "23", "47")) {
            experiment.add("", median, testbed, new ChurnTrial(Double.parseDouble(median), size.full() ? 10 : 3));
        }
    }

    @Override
    public Observation run(Testbed testbed, RandomGenerator random, Progress progress) {
        Churn churn = testbed.churn(Duration.ofMillis(Math.round(medianMinutes * 60_000)), null);
        int seconds = 60 * minutes;
        for (int second = 1; second <= seconds; second++) {
            churn.runFor(SECOND);
            progress.update("seconds of warm-up", second, seconds);
        }
        List<List<Lookup>> groups = new ArrayList<>();
        StabilityTrial stability = new StabilityTrial(testbed);
        Traffic before = testbed.network().traffic();
        for (int second = 1; second <= seconds; second++) {
            for (int key = 0; key < KEYS_PER_SECOND; key++) {
                groups.add(lookUp(testbed, random));
            }
            churn.runFor(SECOND);
            stability.look();
            progress.update("seconds of churn", second, seconds);
        }
        long bytes = testbed.network().traffic().since(before).bytes()
                - groups.stream()
                        .flatMap(List::stream)
                        .mapToLong(lookup -> lookup.meter.cost(0).bytes())
                        .sum();
        churn.runFor(LAST_ANSWERS);
        groups.forEach(group -> group.removeIf(lookup -> lookup.askerCrashed));
        List<Lookup> all = groups.stream().flatMap(List::stream).toList();
        double[] millis = all.stream().mapToDouble(lookup -> lookup.millis).toArray();
        return Observation.of(Map.of(
                Measure.PERCENT_CORRECT,
                100.0 * all.stream().filter(lookup -> lookup.correct).count() / all.size(),
                Measure.PERCENT_AGREED,
                100.0 * groups.stream().mapToInt(ChurnTrial::majority).sum() / all.size(),
                Measure.LOOKUP_MILLIS,
                Stats.meanOf(millis),
                Measure.LOOKUP_MILLIS_P99,
                Quantiles.percentiles().index(99).compute(millis),
                Measure.UPKEEP_BYTES_PER_SECOND,
                (double) bytes / testbed.members().size() / seconds,
                Measure.SECONDS_TO_STABILITY,
                stability.meanSeconds()));
    }

    private static List<Lookup> lookUp(Testbed testbed, RandomGenerator random) {
        List<Member> joined =
                testbed.members().stream().filter(Member::hasJoined).toList();
        Id key = new Id(joined.get(random.nextInt(joined.size())).id().domain(), random.nextLong());
        long start = testbed.network().nanos();
        List<Lookup> group = new ArrayList<>();
        while (group.size() < AT_ONCE) {
            Member asker = joined.get(random.nextInt(joined.size()));
            Lookup lookup = new Lookup();
            group.add(lookup);
            // Until it ends, it counts as one that has run out of time.
            lookup.millis = LAST_ANSWERS.toMillis();
            Futures.then(
                    asker.node().route(key, lookup.meter),
                    route -> {
                        Id owner = route.owner().id();
                        lookup.millis = (testbed.network().nanos() - start) / 1e6;
                        lookup.answer = owner;
                        lookup.correct = testbed.members().stream()
                                .noneMatch(
                                        other -> other.hasJoined() && other.id().closerThan(owner, key));
                    },
                    failure -> lookup.askerCrashed = !asker.alive());
        }
        return group;
    }

    /** How many agree on one owner, if they are more than half. */
    private static int majority(List<Lookup> group) {
        Multiset<Id> answers = HashMultiset.create();
        group.stream().map(lookup -> lookup.answer).filter(Objects::nonNull).forEach(answers::add);
        int most = answers.entrySet().stream()
                .mapToInt(Multiset.Entry::getCount)
                .max()
                .orElse(0);
        return 2 * most > group.size() ? most : 0;
    }

    @Override
    public String method() {
        return "Nodes crash as a Poisson process, and each is replaced at once by a new one in its domain. After a"
                + " warm-up, twice a second, ten random nodes look up one random key. A lookup is correct if, when its"
                + " answer comes, no node that has finished joining has a better claim to the key; one that gets no"
                + " answer within a minute is wrong, and one whose asker crashes first is left out. It agrees if most"
                + " of the ten name the same owner. Upkeep is all traffic but that of the answered lookups, so it"
                + " includes joins. Time to stability runs from a crash until a node that linked to the victim no"
                + " longer does.";
    }

    @Override
    public Map<String, Object> parameters() {
        return Map.of("minutes of warm-up", minutes, "minutes measured", minutes);
    }

    @Override
    public double work(int nodes) {
        return nodes * minutes * (150 + 1000 / medianMinutes);
    }

    @Override
    public int fewestNodes() {
        return 20;
    }
}
