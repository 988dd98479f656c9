package org.kith.overlay.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.overlay.Meter;
import org.kith.overlay.message.Step;
import org.kith.overlay.ring.Span;
import org.kith.overlay.routing.RoutingScheme;
import org.kith.overlay.routing.Schemes;

class SchemesTest {
    private static final String ALL = "org.kith.overlay.routing.Schemes#NAMES";

    @ParameterizedTest
    @FieldSource(ALL)
    void keysReachTheirOwners(String scheme) {
        for (int[] shape : new int[][] {{1, 1}, {2, 2}, {9, 1}, {10, 1}, {30, 4}, {40, 400}, {150, 6}}) {
            try (Overlay overlay = Overlay.simulated(scheme, shape[0]).grow(shape[0], shape[1], 1)) {
                overlay.assertKeysReachTheirOwners();
            }
        }
    }

    @ParameterizedTest
    @FieldSource(ALL)
    void keysReachTheirOwnersAfterAFifthOfTheNodesCrash(String scheme) {
        try (Overlay overlay = Overlay.simulated(scheme, 1).grow(120, 8, 4).refresh()) {
            for (int i = 0; i < 24; i++) {
                overlay.nodes
                        .remove(overlay.random.nextInt(overlay.nodes.size()))
                        .close();
            }
            overlay.runFor(Duration.ofMinutes(2));
            overlay.assertKeysReachTheirOwners();
        }
    }

    @ParameterizedTest
    @FieldSource(ALL)
    void oneSeedGivesTheSameTablesAndTraffic(String scheme) {
        assertThat(fingerprint(scheme, 5)).isEqualTo(fingerprint(scheme, 5)).isNotEqualTo(fingerprint(scheme, 6));
    }

    private static List<Object> fingerprint(String scheme, long seed) {
        try (Overlay overlay = Overlay.simulated(scheme, seed).grow(60, 6, 4).refresh()) {
            return List.of(
                    overlay.network.traffic(),
                    overlay.nodes.stream()
                            .map(node -> node.routes().neighbours())
                            .toList());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {6, 10})
    void chordTakesAboutHalfOfLog2NHops(int log2) {
        try (Overlay overlay = Overlay.settled(new Schemes().named("chord"), 1 << log2, 4)) {
            assertThat(overlay.meanHops()).isBetween(log2 / 2.0 - 0.7, log2 / 2.0 + 0.3);
        }
    }

    @Test
    void onAOneWayRingJoinsAndBroadcastsFollowTheFingers() {
        try (Overlay overlay = Overlay.settled(new Schemes().named("chord"), 1024, 1)) {
            Meter meter = new Meter();
            var everyone = List.of(new Question<>(Span.whole(0), Service.NOTHING));
            var answers = overlay.network.await(overlay.any().ask(Protocol.PING, everyone, meter));
            assertThat(answers.orThrow().stream().map(Answers.Answer::owner).distinct())
                    .hasSize(1024);
            assertThat(meter.hops()).isLessThanOrEqualTo(12);

            Duration start = Duration.ofNanos(overlay.network.nanos());
            overlay.grow(20, 1, 1);
            assertThat(Duration.ofNanos(overlay.network.nanos()).minus(start).dividedBy(20))
                    .as("simulated time of a join, at 21 ms a round trip")
                    .isLessThan(Duration.ofMillis(400));
        }
    }

    @Test
    void withoutLongContactsAMessageVisitsEveryClusterOnItsWay() {
        try (Overlay overlay = Overlay.settled(twoTier(0), 200, 20)) {
            List<Long> clusters = overlay.nodes.stream()
                    .map(node -> node.peer().id().domain())
                    .distinct()
                    .sorted()
                    .toList();
            for (int i = 0; i < 100; i++) {
                OverlayNode from = overlay.any();
                int at = clusters.indexOf(from.peer().id().domain());
                for (Step step : overlay.route(from, overlay.randomKey()).steps()) {
                    int next = clusters.indexOf(step.to().id().domain());
                    assertThat(Math.floorMod(next - at, clusters.size())).isIn(0, 1, clusters.size() - 1);
                    at = next;
                }
            }
        }
    }

    /** Greedy routing over s harmonic links takes of the order of (ln M)² / s hops. */
    @Test
    void eachLongContactHasABackupAndMoreOfThemShortenRoutes() {
        try (Overlay one = Overlay.settled(twoTier(1), 600, 128);
                Overlay five = Overlay.settled(twoTier(5), 600, 128)) {
            assertThat(one.meanHops()).isBetween(7.0, 12.0);
            assertThat(five.meanHops()).isBetween(3.5, 5.5);
            assertThat(five.nodes.stream()
                            .mapToInt(node -> node.routes().tables().far().size())
                            .average()
                            .orElseThrow())
                    .isBetween(9.0, 10.0);
        }
    }

    @Test
    void aSettingThatTheSchemeWouldIgnoreIsRefused() {
        assertThatThrownBy(() -> new Schemes().longContacts(2).named("tuned"))
                .hasMessageContaining("--long-contacts is a setting of --routing two-tier");
        assertThatThrownBy(() -> new Schemes().near(10).named("chord")).hasMessageContaining("--near");
        assertThatThrownBy(() -> new Schemes().longContacts(-1).named("two-tier"))
                .hasMessageContaining("from 0 to 100");
    }

    private static RoutingScheme twoTier(int longContacts) {
        return new Schemes().longContacts(longContacts).named("two-tier");
    }
}
