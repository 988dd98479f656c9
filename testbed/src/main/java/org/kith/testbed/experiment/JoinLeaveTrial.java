package org.kith.testbed.experiment;

import com.google.common.base.Preconditions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Random;
import java.util.random.RandomGenerator;
import org.kith.overlay.Progress;
import org.kith.overlay.transport.SimNetwork;
import org.kith.overlay.transport.Traffic;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;

/**
 * Counts every message that one join or one leave causes. It needs links without delay: then the simulated clock stands
 * still during each, and no periodic upkeep falls into the count.
 */
record JoinLeaveTrial(int changes) implements Trial {
    private static final Duration INSTANT = Duration.ofNanos(1);

    @Override
    public Observation run(Testbed testbed, RandomGenerator random, Progress progress) {
        SimNetwork network = (SimNetwork) testbed.network();
        List<Member> present = new ArrayList<>(testbed.members());
        int rounds = Math.min(changes, present.size() / 4);
        LongSummaryStatistics joins = new LongSummaryStatistics();
        LongSummaryStatistics leaves = new LongSummaryStatistics();
        double upkeep = testbed.hops(1, Progress.NONE).value().upkeepRate();
        Collections.shuffle(present, new Random(random.nextLong()));
        for (int i = 0; i < rounds; i++) {
            Member leaver = present.get(i);
            Member contact = present.get(random.nextInt(rounds, present.size()));
            joins.accept(messages(network, () -> testbed.add(leaver, contact)));
            // It stays open, so that a later goodbye to it does not wait for a timeout.
            leaves.accept(messages(network, () -> network.await(leaver.node().leave())));
            progress.update("joins and leaves", i + 1, rounds);
        }
        return Observation.of(Map.of(
                Measure.MESSAGES_PER_JOIN, joins.getAverage(),
                Measure.MESSAGES_PER_LEAVE, leaves.getAverage(),
                Measure.UPKEEP_BYTES_PER_SECOND, upkeep));
    }

    private static long messages(SimNetwork network, Runnable change) {
        network.runFor(INSTANT);
        long start = network.nanos();
        Traffic before = network.traffic();
        change.run();
        Preconditions.checkState(network.nanos() == start, "time passed, so upkeep would be counted");
        network.runFor(INSTANT);
        return network.traffic().since(before).messages();
    }

    @Override
    public String method() {
        return "Up to " + changes + " times, a new node joins a cluster and builds its tables, and an old node of that"
                + " cluster leaves. Every message that either causes is counted, replies included. Others do not learn"
                + " of a newcomer as a finger until their next round of upkeep, so that cost stands beside these.";
    }

    @Override
    public double work(int nodes) {
        return 500.0 * Math.min(changes, nodes / 4);
    }

    @Override
    public int fewestNodes() {
        return 4;
    }
}
