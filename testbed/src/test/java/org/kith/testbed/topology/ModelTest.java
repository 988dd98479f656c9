package org.kith.testbed.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jgrapht.alg.scoring.ClusteringCoefficient;
import org.jgrapht.graph.SimpleGraph;
import org.junit.jupiter.api.Test;

/** The expected figures are means over three runs of Java BRITE 2.1 with its stock settings. */
class ModelTest {
    @Test
    void waxmanMatchesBrite() {
        List<Shape> runs = threeRuns(new Model.Waxman(4096, 2, 0.2), 8192);
        assertThat(mean(runs, Shape::maxDegree)).isBetween(19.0, 30.0);
        assertThat(mean(runs, Shape::degreeTwo)).isCloseTo(0.338, within(0.015));
        assertThat(mean(runs, Shape::exponent)).isCloseTo(4.0, within(0.2));
        assertThat(mean(runs, Shape::hops)).isCloseTo(5.81, withinPercentage(2));
        assertThat(mean(runs, Shape::edgeKm)).isCloseTo(341.8, withinPercentage(2));
        assertThat(mean(runs, Shape::clustering)).isBetween(0.001, 0.003);
        assertThat(mean(runs, Shape::delayMs)).isCloseTo(4.96, withinPercentage(4));
    }

    @Test
    void barabasiAlbertMatchesBrite() {
        List<Shape> runs = threeRuns(new Model.BarabasiAlbert(4096, 2), 8189);
        assertThat(mean(runs, Shape::maxDegree)).isBetween(110.0, 260.0);
        assertThat(mean(runs, Shape::degreeTwo)).isCloseTo(0.503, within(0.015));
        assertThat(mean(runs, Shape::exponent)).isCloseTo(2.86, within(0.15));
        assertThat(mean(runs, Shape::hops)).isCloseTo(4.67, withinPercentage(3));
        assertThat(mean(runs, Shape::edgeKm)).isCloseTo(524.6, withinPercentage(4));
        assertThat(mean(runs, Shape::clustering)).isBetween(0.006, 0.012);
        assertThat(mean(runs, Shape::delayMs)).isCloseTo(6.48, withinPercentage(6));
    }

    @Test
    void topDownMatchesBrite() {
        var model = new Model.TopDown(16, new Model.Waxman(1024, 2, 0.2));
        List<Shape> runs = threeRuns(model, 2080);
        assertThat(mean(runs, Shape::maxDegree)).isBetween(13.0, 19.0);
        assertThat(mean(runs, Shape::degreeTwo)).isCloseTo(0.299, within(0.025));
        assertThat(mean(runs, Shape::exponent)).isCloseTo(4.28, within(0.3));
        assertThat(mean(runs, Shape::hops)).isCloseTo(9.83, withinPercentage(5));
        assertThat(mean(runs, Shape::edgeKm)).isCloseTo(367.4, withinPercentage(3));
        assertThat(mean(runs, Shape::clustering)).isCloseTo(0.096, within(0.015));
        assertThat(mean(runs, Shape::delayMs)).isCloseTo(11.42, withinPercentage(8));
        Topology topology = model.generate(1);
        assertThat(topology.asCount()).isEqualTo(16);
        assertThat(topology.edges())
                .filteredOn(edge -> topology.as(edge.from()) != topology.as(edge.to()))
                .hasSize(32);
    }

    @Test
    void tinyAndExtremeModelsAreConnectedAndReadBackAsWritten() {
        for (int nodes = 1; nodes <= 12; nodes++) {
            for (int links = 1; links <= 5; links++) {
                var waxman = new Model.Waxman(nodes, links, links % 2 == 0 ? 0.2 : 1e-9);
                var topDown = new Model.TopDown(Math.min(nodes, 5), waxman);
                for (Model model : List.of(waxman, topDown, new Model.BarabasiAlbert(nodes, links))) {
                    var text = new StringBuilder();
                    Topology written = Brite.generate(model, nodes, text);
                    Topology read = BriteReader.read(model.toString(), text.toString());
                    assertThat(read.size()).isEqualTo(nodes);
                    assertThat(read.warnings()).isEmpty();
                    assertThat(read.componentCount()).as("%s", model).isOne();
                    assertThat(read.delayMs(0, nodes - 1))
                            .hasValueCloseTo(written.delayMs(0, nodes - 1).orElseThrow(), within(1e-5));
                }
            }
        }
    }

    @Test
    void impossibleSettingsAreRefusedByFlag() {
        assertThatThrownBy(() -> new Model.Waxman(0, 2, 0.2)).hasMessageContaining("--nodes");
        assertThatThrownBy(() -> new Model.Waxman(9, 2, Double.NaN)).hasMessageContaining("--beta");
        assertThatThrownBy(() -> new Model.BarabasiAlbert(9, 0)).hasMessageContaining("--links");
        assertThatThrownBy(() -> new Model.TopDown(10, new Model.Waxman(9, 2, 0.2)))
                .hasMessageContaining("--ases");
    }

    private record Shape(
            int maxDegree,
            double degreeTwo,
            double exponent,
            double hops,
            double edgeKm,
            double clustering,
            double delayMs) {}

    private static double mean(List<Shape> runs, ToDoubleFunction<Shape> figure) {
        return runs.stream().mapToDouble(figure).average().orElseThrow();
    }

    private static List<Shape> threeRuns(Model model, int edges) {
        List<Topology> runs = LongStream.of(1, 2, 3).mapToObj(model::generate).toList();
        assertThat(runs).allSatisfy(run -> assertThat(run.edges()).hasSize(edges));
        return runs.stream().map(ModelTest::shape).toList();
    }

    private static Shape shape(Topology topology) {
        var graph = new SimpleGraph<Integer, Edge>(Edge.class);
        IntStream.range(0, topology.size()).forEach(graph::addVertex);
        topology.edges()
                .forEach(edge ->
                        assertThat(graph.addEdge(edge.from(), edge.to(), edge)).isTrue());
        int[] degrees = IntStream.range(0, topology.size()).map(graph::degreeOf).toArray();
        // The usual approximation to the discrete maximum-likelihood fit, over degrees of 6 and above.
        double logs = Arrays.stream(degrees)
                .filter(degree -> degree >= 6)
                .mapToDouble(degree -> Math.log(degree / 5.5))
                .average()
                .orElseThrow();
        List<Edge> unit = topology.edges().stream()
                .map(edge -> new Edge(edge.from(), edge.to(), 1, false))
                .toList();
        return new Shape(
                Arrays.stream(degrees).max().orElseThrow(),
                Arrays.stream(degrees).filter(degree -> degree == 2).count() / (double) degrees.length,
                1 + 1 / logs,
                meanDistance(topology.size(), unit),
                topology.edges().stream().mapToDouble(Edge::delayMs).average().orElseThrow() * Site.KM_PER_MS,
                new ClusteringCoefficient<>(graph).getAverageClusteringCoefficient(),
                meanDistance(topology.size(), topology.edges()));
    }

    /** From every 31st site, which spreads the sample over old and young nodes and over all systems. */
    private static double meanDistance(int size, List<Edge> edges) {
        var paths = new ShortestPaths(size, edges);
        return IntStream.iterate(15, site -> site < size, site -> site + 31)
                .mapToDouble(site -> Arrays.stream(paths.from(site)).sum() / (size - 1))
                .average()
                .orElseThrow();
    }
}
