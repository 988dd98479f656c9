package org.kith.testbed;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.kith.overlay.Cost;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.overlay.message.Step;
import org.kith.overlay.node.Route;
import org.kith.overlay.ring.Domain;

/** One run of {@link Testbed#hops}. It picks the pairs from a view of all nodes, but the nodes do the routing. */
final class HopSurvey {
    private record Probe(Member from, Member to, boolean withinDomain, Meter meter, CompletableFuture<Route> route) {}

    private final Testbed testbed;
    private final RandomGenerator random;
    private final Meter meter;
    private final Map<Domain, List<Member>> byDomain;

    /** Those who have someone to send to within their domain. */
    private final List<Member> sociable;

    private final HopCounts any = new HopCounts();
    private final HopCounts sameDomain = new HopCounts();
    private final HopCounts crossDomain = new HopCounts();

    HopSurvey(Testbed testbed, RandomGenerator random, Meter meter) {
        this.testbed = testbed;
        this.random = random;
        this.meter = meter;
        byDomain = testbed.members().stream().collect(Collectors.groupingBy(Member::domain));
        sociable = testbed.members().stream()
                .filter(member -> fellows(member).size() > 1)
                .toList();
    }

    private List<Member> fellows(Member member) {
        return requireNonNull(byDomain.get(member.domain()));
    }

    HopReport run(int messages, Progress progress) {
        List<Member> members = testbed.members();
        if (messages < 1) {
            throw new KithException("--messages must be at least 1, not " + messages);
        }
        if (members.size() < 2) {
            throw new KithException("hops needs at least two nodes");
        }
        int atOnce = 16 * Launch.atOnce(testbed.transport());
        for (int sent = 0; sent < messages; ) {
            List<Probe> wave = new ArrayList<>();
            for (; sent < messages && wave.size() < atOnce; sent++) {
                wave.add(send(sent % 2 == 1 && !sociable.isEmpty()));
            }
            wave.forEach(this::count);
            progress.update("routing", sent, messages);
        }
        IntSummaryStatistics degrees = members.stream()
                .mapToInt(member -> member.node().routes().neighbours().size())
                .summaryStatistics();
        int delivered = (int) (any.count() + sameDomain.count());
        return new HopReport(
                members.size(),
                byDomain.size(),
                degrees.getAverage(),
                degrees.getMax(),
                messages,
                delivered,
                any,
                sameDomain,
                crossDomain);
    }

    private Probe send(boolean withinDomain) {
        Member from = pick(withinDomain ? sociable : testbed.members());
        List<Member> destinations = withinDomain ? fellows(from) : testbed.members();
        Member to = pick(destinations);
        while (to.equals(from)) {
            to = pick(destinations);
        }
        Meter own = new Meter();
        return new Probe(from, to, withinDomain, own, from.node().route(to.id(), own));
    }

    private Member pick(List<Member> members) {
        return members.get(random.nextInt(members.size()));
    }

    private void count(Probe probe) {
        Route route = testbed.network().await(probe.route.exceptionally(lost -> null));
        Cost cost = probe.meter.cost(0);
        meter.add(cost.hops(), cost.messages(), cost.bytes());
        if (route == null || !route.owner().id().equals(probe.to.id())) {
            return;
        }
        long delay = 0;
        Member at = probe.from;
        for (Step step : route.steps()) {
            Member next = testbed.member(step.to());
            delay += testbed.delay(at, next).toNanos();
            at = next;
        }
        int hops = route.steps().size();
        long direct = testbed.delay(probe.from, probe.to).toNanos();
        (probe.withinDomain ? sameDomain : any).add(hops, delay, direct);
        if (!probe.from.domain().equals(probe.to.domain())) {
            crossDomain.add(hops, delay, direct);
        }
    }
}
