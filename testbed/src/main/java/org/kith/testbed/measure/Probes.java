package org.kith.testbed.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.random.RandomGenerator;
import org.kith.overlay.Cost;
import org.kith.overlay.Internal;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.overlay.node.Route;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;
import org.kith.testbed.Transport;

/** Traced messages from node to node. The caller picks the pairs from a view of all nodes, but the nodes do the routing. */
@Internal
public final class Probes {
    /** On the simulator, this many set out at the same instant. */
    public static final int AT_ONCE = 16_000;

    /** In real time, more would only queue behind each other. */
    private static final int REAL_AT_ONCE = 256;

    public record Pair(Member from, Member to) {}

    /** What became of one message. It has a route only if it reached the very node that it was sent to. */
    public record Outcome(Pair pair, Optional<Route> route, Cost cost) {}

    private record Flight(Pair pair, Meter meter, CompletableFuture<Route> route) {}

    private Probes() {}

    /** Two different members, of at least two. */
    public static Pair draw(List<Member> members, RandomGenerator random) {
        return draw(members.get(random.nextInt(members.size())), members, random);
    }

    /** The destinations must hold someone other than the sender. */
    public static Pair draw(Member from, List<Member> destinations, RandomGenerator random) {
        Member to = from;
        while (to.equals(from)) {
            to = destinations.get(random.nextInt(destinations.size()));
        }
        return new Pair(from, to);
    }

    /** Sends message 0 to {@code count - 1}, and hands over their outcomes in that order. */
    public static void send(
            Testbed testbed, int count, IntFunction<Pair> pairs, ObjIntConsumer<Outcome> outcomes, Progress progress) {
        int atOnce = testbed.transport() == Transport.SIM ? AT_ONCE : REAL_AT_ONCE;
        for (int done = 0; done < count; ) {
            List<Flight> wave = new ArrayList<>();
            while (wave.size() < Math.min(atOnce, count - done)) {
                Pair pair = pairs.apply(done + wave.size());
                Meter meter = new Meter();
                wave.add(new Flight(pair, meter, pair.from.node().route(pair.to.id(), meter)));
            }
            for (Flight flight : wave) {
                Optional<Route> route = Optional.ofNullable(
                                testbed.network().await(flight.route.exceptionally(lost -> null)))
                        .filter(found -> found.owner().id().equals(flight.pair.to.id()));
                outcomes.accept(new Outcome(flight.pair, route, flight.meter.cost(0)), done++);
            }
            progress.update("routing", done, count);
        }
    }
}
