package org.kith.overlay.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.overlay.ring.Link;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.routing.Distribution;
import org.kith.overlay.routing.RoutingScheme;
import org.kith.overlay.routing.Schemes;

/** What {@code segments} and {@code tuned} put into their tables. */
class TablesTest {
    @Test
    void segmentsFollowTheirDistribution() {
        RoutingScheme scheme = new Schemes()
                .near(10)
                .nearDistribution(Distribution.parse("{1, 0, 6, 0, 3}"))
                .named("segments");
        try (Overlay overlay = Overlay.settled(scheme, 300, 1)) {
            int[] links = new int[5];
            for (OverlayNode node : overlay.nodes) {
                for (Peer peer : node.routes().tables().near().peers()) {
                    links[(int) ((peer.id().position() - node.peer().id().position()) * 0x1p-64 * 5 + 2.5)]++;
                }
            }
            double[] perNode =
                    Arrays.stream(links).mapToDouble(count -> count / 300.0).toArray();
            assertThat(perNode).containsExactly(new double[] {1, 0, 6, 0, 3}, within(0.1));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"segments", "tuned"})
    void ofEquallyPlacedNodesTheFasterAreKept(String name) {
        try (Overlay overlay =
                Overlay.settled(new Schemes().near(20).named(name), 300, 1).refresh()) {
            double meanMicros = overlay.nodes.stream()
                    .flatMap(node -> node.routes().tables().near().links().stream())
                    .mapToInt(Link::micros)
                    .average()
                    .orElseThrow();
            double anyTwo = IntStream.range(0, 400)
                    .mapToLong(i -> 2 * Overlay.UNEVEN.nanos(i / 20, i % 20) / 1000)
                    .average()
                    .orElseThrow();
            assertThat(meanMicros).isBetween(2_000.0, 0.9 * anyTwo);
        }
    }

    @Test
    void tunedCrossesALargeDomainInTwoHops() {
        try (Overlay overlay = Overlay.settled(new Schemes().named("tuned"), 800, 1)) {
            assertThat(overlay.meanHops()).isBetween(1.85, 1.95);
            assertThat(overlay.nodes)
                    .allMatch(node -> node.routes().neighbours().size() <= 78);
        }
    }

    /** Only a quarter of the domains are one hop away. Some detours remain while what neighbours said is out of date. */
    @Test
    void tunedLooksAheadToEnterOneOfManyDomainsInTwoHops() {
        try (Overlay overlay = Overlay.settled(new Schemes().named("tuned"), 800, 100)) {
            assertThat(overlay.nodes)
                    .allMatch(node -> node.routes().neighbours().size() <= 108);
            long detours = Stream.generate(() -> overlay.any().peer().id())
                    .limit(500)
                    .filter(key -> overlay.route(overlay.any(), key).steps().stream()
                                    .filter(step -> step.to().id().domain() != key.domain())
                                    .count()
                            > 1)
                    .count();
            assertThat(detours).isLessThan(50);
        }
    }

    @Test
    void impossibleTablesAreRefusedWithTheReason() {
        assertThatThrownBy(() -> Distribution.parse("1,2")).hasMessageContaining("odd number of weights");
        assertThatThrownBy(() -> Distribution.parse("0")).hasMessageContaining("one above 0");
        assertThatThrownBy(() -> Distribution.parse("a,b,c")).hasMessageContaining("whole numbers");
        assertThatThrownBy(() -> new Schemes().far(2).named("tuned")).hasMessageContaining("6 to 1000 links, not 2");
    }
}
