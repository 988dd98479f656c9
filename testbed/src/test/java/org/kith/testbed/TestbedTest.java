package org.kith.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.shared.PrefixMapping;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.kith.overlay.Progress;
import org.kith.overlay.node.Costed;
import org.kith.overlay.node.Route;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.state.Identity;
import org.kith.storage.Answer;
import org.kith.storage.QueryOptions;
import org.kith.storage.index.Placement;
import org.kith.storage.read.Documents;
import org.kith.storage.read.ReadOptions;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.Sparql;

class TestbedTest {
    @TempDir
    Path folder;

    private static TestbedOptions simulated(int nodes, int domains) {
        return new TestbedOptions().nodes(nodes).domains(domains).transport(Transport.SIM);
    }

    /** 200 subjects of a class in one domain and 20 in another, with two triples each. */
    private Path data() throws IOException {
        return Files.writeString(
                folder.resolve("data.ttl"),
                IntStream.range(0, 220)
                        .mapToObj(i -> "<urn:ex:" + i + "> a <http://" + (i < 200 ? "large" : "small")
                                + ".example/C> ; <urn:ex:v> 0" + i + " .\n")
                        .collect(Collectors.joining()));
    }

    private static Answer<Result> ask(Member at, String query) {
        return at.peer().query(Sparql.parse(query, PrefixMapping.Standard), QueryOptions.DEFAULT);
    }

    private static void assertEveryNodeSeesTheData(Testbed testbed) {
        for (Member member : testbed.members()) {
            Answer<Result> answer = ask(member, "SELECT * { ?s a ?class ; ?p ?o }");
            assertThat(answer.gaps()).isEmpty();
            assertThat(((Result.Rows) answer.value()).rows()).hasSize(440);
        }
    }

    @ParameterizedTest
    @FieldSource("org.kith.overlay.routing.Schemes#NAMES")
    void everySchemeCarriesTheIndex(String scheme) throws IOException {
        TestbedOptions options =
                simulated(40, 4).routing(new Schemes().named(scheme)).load(List.of(data()));
        try (Testbed testbed = Testbed.launch(options, Progress.NONE)) {
            assertThat(testbed.domains())
                    .contains(new Domain("http://large.example"), new Domain("http://small.example"));
            assertEveryNodeSeesTheData(testbed);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TCP", "INPROC", "SIM"})
    void aTestbedComesBackFromItsDataFolderAlone(Transport transport) throws IOException {
        Path data = folder.resolve("data");
        List<Identity> before;
        try (Testbed testbed =
                Testbed.launch(simulated(6, 2).seed(7).transport(transport).data(data), Progress.NONE)) {
            testbed.load(testbed.randomMember(), List.of(data()), ReadOptions.DEFAULT, Spread.HASH, Progress.NONE);
            before = testbed.members().stream()
                    .map(member -> member.node().identity())
                    .toList();
        }
        try (Testbed testbed =
                Testbed.launch(new TestbedOptions().transport(transport).data(data), Progress.NONE)) {
            assertThat(testbed.members())
                    .extracting(member -> member.node().identity())
                    .isEqualTo(before);
            assertEveryNodeSeesTheData(testbed);
            LoadReport again = testbed.load(
                            testbed.randomMember(), List.of(data()), ReadOptions.DEFAULT, Spread.HASH, Progress.NONE)
                    .value();
            assertThat(again.added()).isZero();
        }
    }

    @Test
    void aDataFolderRefusesAnotherShapeAndASecondTestbedAndLosesNothing() throws IOException {
        Path data = folder.resolve("data");
        try (Testbed testbed = Testbed.launch(simulated(4, 2).data(data).load(List.of(data())), Progress.NONE)) {
            assertThatThrownBy(() -> Testbed.launch(simulated(4, 2).data(data), Progress.NONE))
                    .hasMessageContaining("in use");
            assertEveryNodeSeesTheData(testbed);
        }
        assertThatThrownBy(() -> Testbed.launch(simulated(3, 2).data(data), Progress.NONE))
                .hasMessageContaining("4 nodes, not 3");
        assertThatThrownBy(() -> Testbed.launch(simulated(4, 1).data(data), Progress.NONE))
                .hasMessageContaining("2 domains, not 1");
        assertThatThrownBy(() -> Testbed.launch(
                        simulated(4, 2).routing(new Schemes().named("chord")).data(data), Progress.NONE))
                .hasMessageContaining("--routing chord");
        try (Testbed testbed = Testbed.launch(simulated(4, 2).data(data), Progress.NONE)) {
            assertEveryNodeSeesTheData(testbed);
        }
    }

    @Test
    void aDataFolderKeepsItsDomainRuleAndRefusesAnother() throws IOException {
        Path data = folder.resolve("data");
        Testbed.launch(
                        simulated(4, 2)
                                .placement(Placement.namespace())
                                .data(data)
                                .load(List.of(data())),
                        Progress.NONE)
                .close();
        assertThatThrownBy(() -> Testbed.launch(
                        simulated(4, 2).placement(Placement.host()).data(data), Progress.NONE))
                .hasMessageContaining("was made with the rule namespace");
        try (Testbed testbed = Testbed.launch(simulated(4, 2).data(data), Progress.NONE)) {
            assertEveryNodeSeesTheData(testbed);
        }
    }

    @Test
    void domainsAreSizedToTheirDataUnlessTheTopologyFixesThem() throws IOException {
        List<Path> skewed = List.of(Files.writeString(
                folder.resolve("skewed.ttl"),
                IntStream.range(0, 100)
                        .mapToObj(i -> "<urn:" + i + "> a <http://" + (i < 75 ? "large" : "small") + ".example/C> .")
                        .collect(Collectors.joining())));
        try (Testbed testbed = Testbed.launch(simulated(12, 2).load(skewed), Progress.NONE)) {
            assertThat(testbed.members())
                    .filteredOn(member -> member.domain().iri().contains("large"))
                    .hasSize(9);
        }
        var systems = new TestbedOptions()
                .transport(Transport.SIM)
                .topology(Path.of(System.getProperty("kith.root"), "topologies", "top-down-64.brite"));
        try (Testbed testbed = Testbed.launch(systems.load(skewed), Progress.NONE)) {
            assertThat(testbed.members().stream()
                            .map(member ->
                                    List.of(member.domain(), testbed.topology().as(member.site())))
                            .distinct())
                    .hasSameSizeAs(testbed.domains());
        }
    }

    @Test
    void nodesThatStoreDataAreSpacedSoThatNoGapIsThreeTimesAnother() {
        try (Testbed testbed = Testbed.launch(simulated(20, 1), Progress.NONE)) {
            long[] positions = testbed.members().stream()
                    .mapToLong(member -> member.id().position())
                    .sorted()
                    .toArray();
            var gaps = IntStream.range(0, 20)
                    .mapToLong(i -> positions[(i + 1) % 20] - positions[i])
                    .summaryStatistics();
            assertThat(gaps.getMax() / gaps.getMin()).isLessThan(3);
        }
    }

    @Test
    void underAnOntologyEachFilesNodeIsInItsMajorCluster() {
        Path samples = Path.of(System.getProperty("kith.root"), "samples", "context");
        var options = new TestbedOptions()
                .transport(Transport.SIM)
                .load(List.of(samples.resolve("home.ttl"), samples.resolve("park.ttl")));
        try (Documents upper = Documents.read(List.of(samples.resolve("upper.ttl")), ReadOptions.DEFAULT, quads -> {});
                Testbed testbed = Testbed.launch(options.placement(Placement.ontology(upper.whole())), Progress.NONE)) {
            assertThat(testbed.domains()).hasSize(7);
            assertThat(testbed.members().stream()
                            .filter(member -> member.peer().size() > 0)
                            .map(member -> Map.entry(
                                    member.domain().iri().replaceFirst(".*#", ""),
                                    member.peer().size())))
                    .containsExactlyInAnyOrder(Map.entry("IndoorSpace", 15L), Map.entry("OutdoorSpace", 9L));
        }
    }

    @Test
    void oneBadFileLeavesNothingOfALoad() throws IOException {
        Path bad = Files.writeString(folder.resolve("bad.ttl"), "<urn:ex:a> <urn:ex:b> 1 .\n<urn:ex:a> <urn:ex:b> .\n");
        List<Path> files = List.of(data(), bad);
        try (Testbed testbed = Testbed.launch(simulated(8, 2), Progress.NONE)) {
            assertThatThrownBy(() -> testbed.load(
                            testbed.randomMember(), files, ReadOptions.DEFAULT, Spread.FILE, Progress.NONE))
                    .hasMessageContaining("bad.ttl, line 2");
            assertThat(testbed.members()).allMatch(member -> member.peer().entries() == 0);
        }
    }

    @Test
    void aSeedFixesAWholeSimulatedRun() throws IOException {
        assertThat(run(3)).isEqualTo(run(3)).isNotEqualTo(run(4));
    }

    private List<Object> run(long seed) throws IOException {
        try (Testbed testbed = Testbed.launch(simulated(60, 3).seed(seed).load(List.of(data())), Progress.NONE)) {
            return List.of(
                    testbed.firstLoad().orElseThrow(),
                    ask(testbed.randomMember(), "SELECT * { ?s a ?class ; ?p ?o }"),
                    testbed.hops(500, Progress.NONE).cost(),
                    testbed.network().traffic());
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"INPROC", "SIM"})
    void aMessageTakesAtLeastItsShortestPathEvenWhereThatIsSlow(Transport transport) throws IOException {
        int ms = transport == Transport.SIM ? 4000 : 20;
        Path file = Files.writeString(folder.resolve("slow.brite"), """
                Nodes: (3)
                0 0 0 1 1 -1 RT_NODE
                1 1 0 2 2 -1 RT_NODE
                2 2 0 1 1 -1 RT_NODE
                Edges: (2)
                0 0 1 1.0 MS 10 -1 -1 E_RT U
                1 1 2 1.0 MS 10 -1 -1 E_RT U
                """.replace("MS", "" + ms));
        try (Testbed testbed =
                Testbed.launch(new TestbedOptions().topology(file).domains(1).transport(transport), Progress.NONE)) {
            Costed<Route> route =
                    testbed.route(testbed.member("n0"), testbed.member("2").id());
            assertThat(route.value().steps()).hasSize(1);
            assertThat(route.value().tries()).isOne();
            assertThat(route.cost().millis()).isGreaterThanOrEqualTo(4L * ms);
        }
    }
}
