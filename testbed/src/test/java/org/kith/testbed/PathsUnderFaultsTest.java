package org.kith.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.kith.overlay.Progress;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Ring;
import org.kith.storage.Sharing;
import org.kith.storage.association.Found;
import org.kith.storage.association.PathQuery;
import org.kith.storage.association.PathSet;
import org.kith.storage.association.StrategyName;
import org.kith.storage.read.Documents;
import org.kith.testbed.workload.CentralGraph;
import org.kith.testbed.workload.CentralGraph.Pair;
import org.kith.testbed.workload.SyntheticCorpus;

/** Every strategy is exact, or says why not; and is exact again once the faults are over. */
class PathsUnderFaultsTest {
    private static final int K = 5;

    private Testbed testbed;
    private SplittableRandom random;
    private final CentralGraph graph = new CentralGraph();

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Long.getLong("kith.seeds", 2));
    }

    private void launch(long seed) {
        testbed = Testbed.launch(
                new TestbedOptions()
                        .nodes(12)
                        .domains(2)
                        .transport(Transport.SIM)
                        .seed(seed),
                Progress.NONE);
        random = new SplittableRandom(seed);
    }

    private void launchWithData(long seed) {
        launch(seed);
        new SyntheticCorpus(SyntheticCorpus.Shape.WAXMAN, 10).loadInto(testbed, random, Progress.NONE);
        testbed.members().forEach(member -> member.peer().export(quads -> graph.add(0, quads)));
    }

    @AfterEach
    void close() {
        testbed.close();
    }

    private Found<PathSet> ask(Member at, Node from, Node to, StrategyName strategy) {
        return at.peer()
                .associations()
                .paths(new PathQuery(from, to).k(K).strategy(strategy).radius(2));
    }

    /** Returns how many of the strategies were incomplete. */
    private int askAll() {
        int incomplete = 0;
        for (StrategyName strategy : StrategyName.values()) {
            Pair pair = graph.draw(K, random);
            Found<PathSet> found = ask(testbed.randomMember(), pair.from(), pair.to(), strategy);
            long truth = graph.paths(pair, K);
            assertThat(found.value().count()).as("%s", strategy).isBetween(found.complete() ? truth : 0, truth);
            incomplete += found.complete() ? 0 : 1;
        }
        return incomplete;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void throughLossCrashesRestartsAndPartitions(long seed) {
        launchWithData(seed);
        testbed.weather().set(new Weather.Faults(0.05, 0.2, 0.05));
        askAll();
        askAll();
        testbed.weather().heal();
        List<Member> victims = testbed.population().draw(2, null);
        testbed.population().kill(victims);
        assertThat(askAll()).isPositive();
        testbed.population().restart(victims);
        askAll();
        testbed.weather().partition(testbed.population().draw(3, null));
        askAll();
        testbed.weather().heal();
        testbed.pause(Duration.ofMinutes(2));
        assertThat(testbed.settle(Progress.NONE)).isEmpty();
        assertThat(askAll()).isZero();
    }

    private static Node iri(String name) {
        return NodeFactory.createURI("x:" + name);
    }

    private void say(Member member, Sharing sharing, String from, String to) {
        Quad edge = Quad.create(Quad.defaultGraphIRI, iri(from), iri("p"), iri(to));
        testbed.load(
                member,
                () -> Documents.of(List.of(edge).iterator(), 1, List.of(), Map.of()),
                Spread.NONE,
                sharing,
                Progress.NONE);
    }

    @ParameterizedTest
    @EnumSource(Sharing.class)
    void aDeadKnowledgeBaseIsNamedUnlessTheIndexCanStandIn(Sharing sharing) {
        launch(1);
        Member asker = testbed.member("n0");
        Member dead = testbed.member("n1");
        say(asker, sharing, "a", "b");
        say(dead, sharing, "b", "c");
        say(asker, sharing, "c", "d");
        testbed.population().kill(List.of(dead));
        testbed.settle(Progress.NONE);
        for (StrategyName strategy : StrategyName.values()) {
            Found<PathSet> found = ask(asker, iri("a"), iri("d"), strategy);
            if (strategy == StrategyName.AUTO && sharing == Sharing.PUBLISH) {
                assertThat(found.gaps()).isEmpty();
                assertThat(Iterables.getOnlyElement(found.value().list()).steps())
                        .map(step -> step.edge().bases().get(0))
                        .containsExactly("n0", "index", "n0");
            } else {
                assertThat(found.gaps())
                        .as("%s", strategy)
                        .singleElement()
                        .asString()
                        .contains("the knowledge base of n1");
            }
        }
    }

    @Test
    void aSuperPeerThatDiesIsReplaced() {
        launch(1);
        List<Member> holders = testbed.domains().stream()
                .map(domain -> testbed.members().stream()
                        .filter(member -> member.domain().equals(domain) && !member.equals(superPeer(domain)))
                        .findFirst()
                        .orElseThrow())
                .toList();
        say(holders.get(0), Sharing.KEEP_LOCAL, "a", "b");
        say(holders.get(1), Sharing.KEEP_LOCAL, "b", "c");
        assertThat(ask(holders.get(0), iri("a"), iri("c"), StrategyName.SUPERPEER)
                        .value()
                        .count())
                .isOne();
        for (Domain domain : testbed.domains()) {
            testbed.population().kill(List.of(superPeer(domain)));
            Found<PathSet> found = ask(holders.get(0), iri("a"), iri("c"), StrategyName.SUPERPEER);
            assertThat(found.gaps()).isEmpty();
            assertThat(found.value().count()).isOne();
            assertThat(found.upkeep().messages()).isPositive();
        }
    }

    private Member superPeer(Domain domain) {
        Id groupKey = new Id(domain.hash(), Ring.hash("urn:kith:super-peer:" + domain.iri()));
        return testbed.member(
                testbed.route(testbed.randomMember(), groupKey).value().owner());
    }
}
