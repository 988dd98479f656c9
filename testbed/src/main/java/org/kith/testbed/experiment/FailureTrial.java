package org.kith.testbed.experiment;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.random.RandomGenerator;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.transport.SimNetwork;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;
import org.kith.testbed.measure.Probes;

/**
 * Crashes a share of the nodes at one instant, and sends messages between the survivors before and after repair.
 *
 * @param targeted whether the victims are the nodes that most others link to, or random ones
 */
record FailureTrial(int percent, boolean targeted, int messages) implements Trial {
    /** Longer than a node with the usual tables waits between two rounds of upkeep. */
    private static final Duration REPAIR = Duration.ofMinutes(10);

    FailureTrial {
        if (messages > Probes.AT_ONCE) {
            throw new KithException("a failure experiment sends all its messages at one instant, before any repair, so"
                    + " --messages must be at most " + Probes.AT_ONCE + ", not " + messages);
        }
    }

    @Override
    public Observation run(Testbed testbed, RandomGenerator random, Progress progress) {
        List<Member> order = new ArrayList<>(testbed.members());
        Collections.shuffle(order, new Random(random.nextLong()));
        if (targeted) {
            order = new OverlayGraph(order).mostLinkedFirst();
        }
        int victims = (int) ((long) order.size() * percent / 100);
        order.subList(0, victims).forEach(victim -> victim.node().close());
        List<Member> survivors = order.subList(victims, order.size());
        double connected = new OverlayGraph(survivors).paths(random).percentConnected();
        DeliveryRate before = DeliveryRate.of(testbed, DeliveryRate.randomPairs(survivors, messages, random), progress);
        for (long second = 1; second <= REPAIR.toSeconds(); second++) {
            ((SimNetwork) testbed.network()).runFor(Duration.ofSeconds(1));
            progress.update("seconds of repair", second, REPAIR.toSeconds());
        }
        DeliveryRate after = DeliveryRate.of(testbed, DeliveryRate.randomPairs(survivors, messages, random), progress);
        return Observation.of(Map.of(
                Measure.PERCENT_CONNECTED, connected,
                Measure.PERCENT_FIRST_TRY, before.percentFirstTry(),
                Measure.PERCENT_WITH_RETRIES, before.percentInTheEnd(),
                Measure.PERCENT_FIRST_TRY_REPAIRED, after.percentFirstTry(),
                Measure.PERCENT_WITH_RETRIES_REPAIRED, after.percentInTheEnd(),
                Measure.HOPS_REPAIRED, after.meanHops()));
    }

    @Override
    public String method() {
        return "The victims crash at one instant, without a word. At that same instant, before any repair, messages set"
                + " out between random survivors; one counts as delivered if it reaches the very node that it was sent"
                + " to. A lost message is sent up to three more times within a minute, with each hop checked, and upkeep"
                + " runs meanwhile. After " + REPAIR.toMinutes() + " more minutes of ordinary upkeep, as many new"
                + " messages set out. \"Connected\" is the share of pairs that the surviving links still join.";
    }

    @Override
    public Map<String, Object> parameters() {
        return Map.of("messages", messages);
    }

    @Override
    public double work(int nodes) {
        return 1000.0 * nodes + 30.0 * messages;
    }

    @Override
    public int fewestNodes() {
        return 10;
    }
}
