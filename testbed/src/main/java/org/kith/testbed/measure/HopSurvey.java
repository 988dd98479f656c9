package org.kith.testbed.measure;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.overlay.message.Step;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.state.NodeStore;
import org.kith.testbed.HopCounts;
import org.kith.testbed.HopReport;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;

/** One run of {@link Testbed#hops}. Every other message stays within its sender's domain. */
public final class HopSurvey {
    private final Testbed testbed;
    private final RandomGenerator random;
    private final Meter meter;
    private final List<Member> members;
    private final Map<Domain, List<Member>> byDomain;

    /** The members that are not alone in their domain. */
    private final List<Member> sociable;

    private final HopCounts any = new HopCounts();
    private final HopCounts sameDomain = new HopCounts();
    private final HopCounts crossDomain = new HopCounts();

    public HopSurvey(Testbed testbed, RandomGenerator random, Meter meter) {
        this.testbed = testbed;
        this.random = random;
        this.meter = meter;
        members = testbed.members().stream()
                .sorted(Comparator.comparing(Member::id))
                .toList();
        byDomain = members.stream().collect(Collectors.groupingBy(Member::domain));
        sociable = members.stream().filter(member -> fellows(member).size() > 1).toList();
    }

    private List<Member> fellows(Member member) {
        return requireNonNull(byDomain.get(member.domain()));
    }

    public HopReport run(int messages, Progress progress) {
        if (messages < 1) {
            throw new KithException("--messages must be at least 1, not " + messages);
        }
        if (members.size() < 2) {
            throw new KithException("hops needs at least two nodes");
        }
        Probes.send(testbed, messages, message -> draw(message, messages), this::count, progress);
        IntSummaryStatistics degrees = members.stream()
                .mapToInt(member -> member.node().routes().neighbours().size())
                .summaryStatistics();
        return new HopReport(
                members.size(),
                byDomain.size(),
                degrees.getAverage(),
                degrees.getMax(),
                mean(node -> DoubleStream.of(NodeStore.bytes(node.routes()))),
                mean(node -> node.upkeepRate().stream()),
                messages,
                (int) (any.count() + sameDomain.count()),
                any,
                sameDomain,
                crossDomain);
    }

    private double mean(Function<OverlayNode, DoubleStream> figure) {
        return members.stream()
                .map(Member::node)
                .flatMapToDouble(figure)
                .average()
                .orElse(Double.NaN);
    }

    private boolean staysWithin(int message) {
        return message % 2 == 1 && !sociable.isEmpty();
    }

    /**
     * The senders are a stratified sample: each message draws from its own stretch of the ring. So every node sends
     * about as many as any other, as in the paper, and the simulator finds the next sender's tables in its cache.
     */
    private Probes.Pair draw(int message, int messages) {
        List<Member> senders = staysWithin(message) ? sociable : members;
        Member from =
                senders.get((int) (((long) message * senders.size() + random.nextInt(senders.size())) / messages));
        return Probes.draw(from, staysWithin(message) ? fellows(from) : members, random);
    }

    private void count(Probes.Outcome outcome, int message) {
        meter.add(
                outcome.cost().hops(), outcome.cost().messages(), outcome.cost().bytes());
        if (outcome.route().isEmpty()) {
            return;
        }
        List<Step> steps = outcome.route().get().steps();
        Member from = outcome.pair().from();
        Member to = outcome.pair().to();
        long delay = 0;
        Member at = from;
        for (Step step : steps) {
            Member next = testbed.member(step.to());
            delay += testbed.delay(at, next).toNanos();
            at = next;
        }
        long direct = testbed.delay(from, to).toNanos();
        (staysWithin(message) ? sameDomain : any).add(steps.size(), delay, direct);
        if (!from.domain().equals(to.domain())) {
            crossDomain.add(steps.size(), delay, direct);
        }
    }
}
