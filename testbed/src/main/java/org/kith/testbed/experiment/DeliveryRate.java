package org.kith.testbed.experiment;

import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.kith.overlay.Progress;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;
import org.kith.testbed.measure.Probes;

/** How a batch of messages fared. The hops are the mean over those that arrived, and NaN if none did. */
record DeliveryRate(double percentFirstTry, double percentInTheEnd, double meanHops) {
    static List<Probes.Pair> randomPairs(List<Member> members, int count, RandomGenerator random) {
        return Stream.generate(() -> Probes.draw(members, random)).limit(count).toList();
    }

    static DeliveryRate of(Testbed testbed, List<Probes.Pair> pairs, Progress progress) {
        IntSummaryStatistics atOnce = new IntSummaryStatistics();
        IntSummaryStatistics hops = new IntSummaryStatistics();
        Probes.send(
                testbed,
                pairs.size(),
                pairs::get,
                (outcome, index) -> outcome.route().ifPresent(route -> {
                    (route.tries() == 1 ? atOnce : hops).accept(route.steps().size());
                }),
                progress);
        hops.combine(atOnce);
        return new DeliveryRate(
                100.0 * atOnce.getCount() / pairs.size(),
                100.0 * hops.getCount() / pairs.size(),
                (double) hops.getSum() / hops.getCount());
    }
}
