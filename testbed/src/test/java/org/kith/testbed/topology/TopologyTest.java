package org.kith.testbed.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.kith.overlay.KithException;
import org.kith.overlay.transport.LinkDelay;

class TopologyTest {
    private static Topology linked(int size, List<Edge> edges) {
        List<Site> sites = IntStream.range(0, size)
                .mapToObj(site -> new Site(100 + site, site, 0, Topology.NO_AS))
                .toList();
        return Topology.linked(sites, edges, List.of());
    }

    @Test
    void delaysEqualThoseOfFloydWarshall() {
        for (int seed = 0; seed < 100; seed++) {
            var random = new SplittableRandom(seed);
            int size = 1 + random.nextInt(25);
            List<Edge> edges = new ArrayList<>();
            for (int i = 0; i < 2 * size; i++) {
                double ms = random.nextInt(4) == 0 ? 0 : random.nextDouble(5);
                edges.add(new Edge(
                        random.nextInt(size), random.nextInt(size), ms, seed % 2 == 0 && random.nextBoolean()));
            }
            Topology topology = linked(size, edges).largestComponent();
            double[][] expected = floydWarshall(size, edges);
            LinkDelay delays = topology.delays();
            for (int from = 0; from < topology.size(); from++) {
                for (int to = 0; to < topology.size(); to++) {
                    assertThat(delays.nanos(from, to) / 1e6)
                            .as("seed %d", seed)
                            .isCloseTo(
                                    expected[topology.briteId(from) - 100][topology.briteId(to) - 100], within(3e-6));
                }
            }
        }
    }

    private static double[][] floydWarshall(int size, List<Edge> edges) {
        double[][] ms = new double[size][size];
        for (int site = 0; site < size; site++) {
            Arrays.fill(ms[site], Double.POSITIVE_INFINITY);
            ms[site][site] = 0;
        }
        for (Edge edge : edges) {
            ms[edge.from()][edge.to()] = Math.min(ms[edge.from()][edge.to()], edge.delayMs());
            if (!edge.directed()) {
                ms[edge.to()][edge.from()] = Math.min(ms[edge.to()][edge.from()], edge.delayMs());
            }
        }
        for (int via = 0; via < size; via++) {
            for (double[] row : ms) {
                for (int to = 0; to < size; to++) {
                    row[to] = Math.min(row[to], row[via] + ms[via][to]);
                }
            }
        }
        return ms;
    }

    @Test
    void theLargestComponentLeavesOutSitesThatCannotAnswerAndSaysSo() {
        Topology whole =
                linked(5, List.of(new Edge(1, 3, 1, false), new Edge(3, 4, 2, false), new Edge(4, 0, 1, true)));
        Topology largest = whole.largestComponent();
        assertThat(whole.componentCount()).isEqualTo(3);
        assertThat(whole.delayMs(0, 4)).isEmpty();
        assertThat(IntStream.range(0, largest.size()).map(largest::briteId)).containsExactly(101, 103, 104);
        assertThat(largest.edges()).containsExactly(new Edge(0, 1, 1, false), new Edge(1, 2, 2, false));
        assertThat(largest.warnings()).singleElement().asString().contains("3 components", "3 of its 5 nodes");
        assertThat(largest.largestComponent()).isSameAs(largest);
    }

    @Test
    void delaysThatCannotFitTheHeapAreRefusedUpFront() {
        assertThatThrownBy(() -> new DelayTable(100_000, List.of(), 4L << 30))
                .isInstanceOf(KithException.class)
                .hasMessageContainingAll("100,000 nodes", "--no-delay", "KITH_OPTS");
    }

    @Test
    void onAPlaneMessagesGoStraightAtTheSpeedOfLight() {
        Topology plane = Topology.plane(200_000, 7).largestComponent();
        int last = plane.size() - 1;
        double km = Math.hypot(plane.x(0) - plane.x(last), plane.y(0) - plane.y(last));
        assertThat(plane.size()).isEqualTo(200_000);
        assertThat(plane.delays().nanos(0, last)).isEqualTo(Math.round(km / 299_792.458 * 1e9));
        assertThat(plane.x(5))
                .isEqualTo(Topology.plane(6, 7).x(5))
                .isNotEqualTo(Topology.plane(6, 8).x(5));
    }
}
