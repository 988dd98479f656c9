package org.kith.overlay.node;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.overlay.Cost;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.message.Step;
import org.kith.overlay.node.Answers.Answer;
import org.kith.overlay.node.Service.Nothing;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LinkTable;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Span;
import org.kith.overlay.routing.Routes;
import org.kith.overlay.routing.RoutingScheme;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.transport.LinkDelay;
import org.kith.overlay.transport.Network;
import org.kith.overlay.transport.SimNetwork;
import org.kith.overlay.transport.Traffic;
import org.kith.overlay.transport.ZmqNetwork;

class RoutedRequestTest {
    record Text(String text) {}

    private static final Service<Text, Text> ECHO = Service.of(Service.FIRST_FREE_ID, Text.class, Text.class);
    private static final Service<Nothing, Nothing> REFUSE =
            Service.of(Service.FIRST_FREE_ID + 1, Nothing.class, Nothing.class);

    /** Without upkeep, so that all traffic is the test's. */
    private static Overlay overlay(String transport, int nodes, int domains) {
        Network network = switch (transport) {
            case "tcp" -> ZmqNetwork.tcp(LinkDelay.NONE);
            case "inproc" -> ZmqNetwork.inproc((from, to) -> 200_000);
            default -> new SimNetwork(Overlay.UNEVEN, transport.equals("codec"));
        };
        RoutingScheme scheme = new Schemes().near(4).far(8).named("segments");
        Overlay overlay = new Overlay(
                network,
                new Settings(scheme, Duration.ofSeconds(20), Duration.ofDays(1), Settings.DEFAULT_REPLICAS),
                1);
        overlay.services = node -> {
            node.serve(ECHO, (from, text) -> completedFuture(text));
            node.serveKeys(
                    ECHO,
                    asked -> completedFuture(
                            asked.stream().map(Question::content).toList()));
            node.serveKeys(REFUSE, asked -> failedFuture(new KithException("not today")));
        };
        return overlay.grow(nodes, domains, 1).refresh();
    }

    @ParameterizedTest
    @ValueSource(strings = {"sim", "codec", "inproc", "tcp"})
    void aBatchReachesEveryOwnerAndItsCostIsExactlyTheTraffic(String transport) {
        try (Overlay overlay = overlay(transport, 30, 3)) {
            List<Question<Text>> questions = IntStream.range(0, 300)
                    .mapToObj(i -> Question.about(overlay.randomKey(), new Text("é" + i)))
                    .toList();
            Meter meter = new Meter();
            Traffic before = overlay.network.traffic();
            List<Answer<Text>> answers = overlay.network
                    .await(overlay.any().ask(ECHO, questions, meter))
                    .orThrow();
            overlay.network.await(overlay.nodes.get(0).call(overlay.nodes.get(1).peer(), ECHO, new Text("x"), meter));

            assertThat(answers).hasSize(300).allSatisfy(answer -> {
                assertThat(answer.content())
                        .isEqualTo(questions.get(answer.index()).content());
                assertThat(answer.owner()).isEqualTo(overlay.owner(answer.span().first()));
            });
            Cost cost = meter.cost(0);
            assertThat(new Traffic(cost.messages(), cost.bytes()))
                    .isEqualTo(overlay.network.traffic().since(before));
            assertThat(cost.messages()).isLessThan(150);
        }
    }

    @Test
    void aSpanIsCutExactlyAmongTheNodesOfTheDomainThatHostsIt() {
        try (Overlay overlay = overlay("codec", 90, 3)) {
            for (int i = 0; i < 20; i++) {
                long domain = overlay.randomKey().domain();
                var question = new Question<>(Span.whole(domain), new Text(""));
                List<Answer<Text>> answers = new ArrayList<>(overlay.network
                        .await(overlay.any().ask(ECHO, List.of(question), new Meter()))
                        .orThrow());
                answers.sort(Comparator.comparingLong(answer -> answer.span().from()));
                long next = Long.MIN_VALUE;
                for (Answer<Text> answer : answers) {
                    assertThat(answer.span().from()).isEqualTo(next);
                    assertThat(answer.owner())
                            .isEqualTo(overlay.owner(new Id(
                                    domain,
                                    answer.span().from() / 2 + answer.span().to() / 2)));
                    next = answer.span().to() + 1;
                }
                assertThat(answers.get(answers.size() - 1).span().to()).isEqualTo(Long.MAX_VALUE);
            }
        }
    }

    @Test
    void aLastingRefusalIsReportedWithItsReason() {
        try (Overlay overlay = overlay("codec", 10, 2)) {
            var questions = List.of(Question.about(overlay.randomKey(), Service.NOTHING));
            Answers<Nothing> answers = overlay.network.await(overlay.any().ask(REFUSE, questions, new Meter()));
            assertThat(answers.list()).isEmpty();
            assertThat(answers.failures()).containsExactly("not today");
        }
    }

    @Test
    void aRouteNamesTheTableOfEachHopAndCountsNoReply() {
        try (Overlay overlay = overlay("sim", 90, 3)) {
            Set<Step.Via> used = EnumSet.noneOf(Step.Via.class);
            for (int i = 0; i < 100; i++) {
                OverlayNode at = overlay.any();
                Meter meter = new Meter();
                Route route = overlay.network.await(at.route(overlay.randomKey(), meter));
                for (Step step : route.steps()) {
                    Routes routes = at.routes();
                    Stream<LinkTable> tables = switch (step.via()) {
                        case LEAF_SET -> Stream.of(routes.leafSet().leaves());
                        case NEAR_TABLE -> Stream.of(routes.tables().near());
                        case FAR_TABLE ->
                            Stream.of(routes.tables().far(), routes.leafSet().bridges());
                    };
                    assertThat(tables).anyMatch(table -> table.contains(step.to()));
                    used.add(step.via());
                    at = overlay.nodes.stream()
                            .filter(node -> node.peer().equals(step.to()))
                            .findAny()
                            .orElseThrow();
                }
                assertThat(at.peer()).isEqualTo(route.owner());
                assertThat(meter.hops()).isEqualTo(route.steps().size());
            }
            assertThat(used).hasSize(3);
        }
    }

    @Test
    void closingANodeFreesThoseWhoWaitForIt() {
        try (Overlay overlay = overlay("sim", 2, 1)) {
            OverlayNode node = overlay.nodes.get(0);
            var waiting = node.call(new Peer(new Id(1, 1), "sim://99"), ECHO, new Text(""), new Meter());
            overlay.runFor(Duration.ofMillis(1));
            node.close();
            assertThatThrownBy(() -> overlay.network.await(waiting)).hasMessage("the node has stopped");
        }
    }
}
