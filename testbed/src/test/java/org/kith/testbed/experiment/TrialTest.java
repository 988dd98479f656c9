package org.kith.testbed.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Lists;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.shortestpath.FloydWarshallShortestPaths;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleDirectedGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.overlay.Progress;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;
import org.kith.testbed.TestbedOptions;
import org.kith.testbed.report.ReportFolder;

class TrialTest {
    private static final Setup SPARSE = Setup.plane(80, 8).twoTier(1);

    @Test
    void theGraphsFiguresAreThoseOfTheirDefinitions() {
        try (Testbed testbed = Testbed.launch(SPARSE.seeded(1), Progress.NONE)) {
            List<Member> all = testbed.members();
            Graph<Member, DefaultEdge> plain = new SimpleDirectedGraph<>(DefaultEdge.class);
            all.forEach(plain::addVertex);
            all.forEach(
                    from -> from.node().routes().neighbours().forEach(to -> plain.addEdge(from, testbed.member(to))));
            var shortest = new FloydWarshallShortestPaths<>(plain);
            double geodesic = meanOverPairs(all, shortest::getPathWeight);
            double clustering = all.stream()
                    .mapToDouble(node -> meanOverPairs(
                            Graphs.successorListOf(plain, node),
                            (a, b) -> plain.containsEdge(a, b) || plain.containsEdge(b, a) ? 1 : 0))
                    .average()
                    .orElseThrow();

            OverlayGraph graph = new OverlayGraph(all);
            assertThat(graph.paths(new Random(1)).meanLength()).isCloseTo(geodesic, within(1e-9));
            assertThat(graph.paths(new Random(1)).percentConnected()).isEqualTo(100);
            assertThat(graph.clustering(new Random(1))).isCloseTo(clustering, within(1e-9));
            assertThat(Lists.reverse(graph.mostLinkedFirst()).stream().map(plain::inDegreeOf))
                    .isSorted();
        }
    }

    private static double meanOverPairs(List<Member> members, ToDoubleBiFunction<Member, Member> figure) {
        return members.stream()
                .flatMapToDouble(
                        a -> members.stream().filter(b -> !b.equals(a)).mapToDouble(b -> figure.applyAsDouble(a, b)))
                .average()
                .orElseThrow();
    }

    @Test
    void crashesLoseMessagesThatRetriesAndRepairWinBack() {
        Observation found = new ExperimentRun(SPARSE, new FailureTrial(20, false, 400), 1).perform(Progress.NONE);
        assertThat(found.get(Measure.PERCENT_FIRST_TRY)).isBetween(40.0, 85.0);
        assertThat(found.get(Measure.PERCENT_WITH_RETRIES)).isGreaterThan(95);
        assertThat(found.get(Measure.PERCENT_FIRST_TRY_REPAIRED)).isEqualTo(100);
    }

    @Test
    void aLeaveAmongFewNodesIsOneGoodbyeAndOneReplyForEachOfTheOthers() {
        Setup few = Setup.plane(4, 1).routing("chord", 0).with("no-delay", false, TestbedOptions::delay);
        Observation found = new ExperimentRun(few, new JoinLeaveTrial(1), 1).perform(Progress.NONE);
        // Four are left, and each of them then greets one or two of the others.
        assertThat(found.get(Measure.MESSAGES_PER_LEAVE)).isBetween(2.0 * 4 + 2 * 4, 2.0 * 4 + 2 * 4 * 2);
    }

    @Test
    void lookupsUnderChurnFindTheOwnerAndShorterLivesCostMore() {
        Setup setup = Setup.plane(60, 2).routing("tuned", 30);
        Observation calm = new ExperimentRun(setup, new ChurnTrial(47, 1), 1).perform(Progress.NONE);
        Observation wild = new ExperimentRun(setup, new ChurnTrial(1.4, 1), 1).perform(Progress.NONE);
        assertThat(calm.get(Measure.PERCENT_CORRECT)).isEqualTo(100);
        assertThat(wild.get(Measure.PERCENT_CORRECT)).isGreaterThan(99);
        assertThat(wild.get(Measure.SECONDS_TO_STABILITY)).isBetween(0.5, 60.0);
        assertThat(List.of(Measure.LOOKUP_MILLIS, Measure.UPKEEP_BYTES_PER_SECOND))
                .allMatch(measure -> wild.get(measure) > 2 * calm.get(measure));
    }

    @Test
    void theSlopeOfAPowerLawIsItsExponent(@TempDir Path folder) {
        Experiment experiment = new Experiment("law", "A power law").fit("fit", "Fit", Measure.HOPS_ANY);
        RunJournal journal = new RunJournal(new ReportFolder(folder), false);
        for (int nodes : List.of(10, 200, 5000)) {
            experiment.add("", nodes, Setup.plane(nodes, 1), new HopTrial(2));
        }
        for (Point point : experiment.points) {
            double nodes = Double.parseDouble(point.x());
            journal.add(point.run(1), Observation.of(Map.of(Measure.HOPS_ANY, 3 * Math.pow(nodes, 0.1))));
            journal.add(point.run(2), Observation.of(Map.of(Measure.HOPS_ANY, 2 * Math.pow(nodes, 0.3))));
        }
        assertThat(new Results(experiment, List.of(1L, 2L, 3L), journal)
                        .slopes().values().stream().map(slope -> slope.format(3)))
                .containsExactly("0.200 ± 0.141");
    }
}
