package org.kith.storage.association;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.transport.LinkDelay;
import org.kith.overlay.transport.SimNetwork;
import org.kith.overlay.transport.Traffic;
import org.kith.storage.Peers;
import org.kith.storage.RdfPeer;
import org.kith.storage.Sharing;

/** Searches in a clique, where a dozen entities have more paths than anyone could count. */
class BudgetTest {
    private static final int CLIQUE = 24;

    private final Peers peers = new Peers(1).add(6, "http://a.example", "http://b.example");
    private final RdfPeer asker = peers.list().get(0);
    private final SimNetwork network = (SimNetwork) asker.node().host().network();

    private static Quad edge(String from, String to) {
        return Quad.create(Quad.defaultGraphIRI, World.iri(from), World.iri("p"), World.iri(to));
    }

    private static PathQuery query(int k) {
        return new PathQuery(World.iri("0"), World.iri("1")).k(k);
    }

    @BeforeEach
    void loadTheClique() {
        for (int i = 1; i < CLIQUE; i++) {
            String from = Integer.toString(i);
            List<Quad> edges = IntStream.range(0, i)
                    .mapToObj(to -> edge(from, Integer.toString(to)))
                    .toList();
            peers.list()
                    .get(i % peers.list().size())
                    .load(Peers.part(edges), Sharing.KEEP_LOCAL, new Meter(), count -> {});
        }
    }

    @AfterEach
    void close() {
        peers.close();
    }

    @Test
    void aLimitEndsTheEnumerationUnderEveryStrategy() {
        for (StrategyName strategy : StrategyName.values()) {
            Found<PathSet> found =
                    asker.associations().paths(query(20).limit(20).strategy(strategy));
            assertThat(found.gaps()).isEmpty();
            assertThat(found.value().byLength()).startsWith(1L, 19L, 0L);
            assertThat(found.value().more()).isTrue();
        }
    }

    @Test
    void anUnknownEndIsRefusedWithTheNamesThatAreLikeIt() {
        Node mistyped = NodeFactory.createURI("http://elsewhere.example/17");
        assertThatThrownBy(() -> asker.associations().paths(new PathQuery(World.iri("0"), mistyped)))
                .isInstanceOf(KithException.class)
                .isInstanceOfSatisfying(
                        UnknownTermException.class,
                        e -> assertThat(e.suggestions()).startsWith(World.iri("17")));
    }

    @Test
    void anEndThatIsLoadedButNotYetPublishedIsNotOfferedInItsOwnPlace() {
        Node end = World.iri("0");
        assertThat(new UnknownTermException(end, UnknownTermException.Fault.UNKNOWN, List.of(end), List.of()))
                .hasMessageContaining("load is unfinished")
                .hasMessageNotContaining("did you mean");
    }

    @Test
    void pastItsTimeOrItsMemoryASearchSaysSo() {
        assertThat(asker.associations()
                        .paths(query(20).timeLimit(Duration.ofNanos(1)))
                        .gaps())
                .singleElement()
                .asString()
                .contains("time limit");
        Found<PathSet> cramped = asker.associations().paths(query(3).memory(8000));
        assertThat(cramped.gaps()).singleElement().asString().contains("memory limit");
        assertThat(cramped.value().count()).isBetween(1L, 22L + 22 * 21);
    }

    @Test
    void anInterruptStopsAFloodOnEveryPeer() {
        PathQuery flood = query(4).strategy(StrategyName.PEER_FLOOD);
        asker.associations().paths(flood);
        Found<PathSet> whole = asker.associations().paths(flood);
        Duration half = Duration.ofMillis(whole.cost().millis() * 2 / 3);
        asker.node().host().schedule(half.toNanos(), Thread.currentThread()::interrupt);

        assertThat(asker.associations().paths(flood).gaps()).containsExactly("the search was cancelled");
        assertThat(tasksRunning()).isPositive();
        network.runFor(half);
        assertThat(tasksRunning()).isZero();
        assertThat(asker.associations().paths(flood).value().byLength())
                .isEqualTo(whole.value().byLength());
    }

    private int tasksRunning() {
        return peers.list().stream()
                .mapToInt(peer -> peer.associations().tasksRunning())
                .sum();
    }

    @Test
    void anAnswerOfSeveralMegabytesComesInPieces() {
        // Random, since large messages travel compressed.
        byte[] noise = new byte[30_000];
        Random random = new Random(1);
        List<Quad> edges = IntStream.range(0, 80)
                .boxed()
                .flatMap(i -> {
                    random.nextBytes(noise);
                    String name = Base64.getUrlEncoder().encodeToString(noise);
                    return Stream.of(edge("from", name), edge(name, "to"));
                })
                .toList();
        peers.list().get(1).load(Peers.part(edges), Sharing.KEEP_LOCAL, new Meter(), count -> {});
        Found<PathSet> found = asker.associations().paths(new PathQuery(World.iri("from"), World.iri("to")).k(2));
        assertThat(found.value().byLength()).containsExactly(0L, 80L);
        assertThat(found.cost().bytes()).isGreaterThan(2 << 20);
    }

    @Test
    void theCostIsAllThatWasSent() {
        for (StrategyName strategy : StrategyName.values()) {
            try (Peers still =
                    new Peers(new SimNetwork(LinkDelay.NONE, true), 1).add(3, "http://a.example", "http://b.example")) {
                for (int i = 0; i < 6; i++) {
                    still.list()
                            .get(i)
                            .load(
                                    Peers.part(List.of(edge("" + i, "" + (i + 1) % 6))),
                                    Sharing.KEEP_LOCAL,
                                    new Meter(),
                                    count -> {});
                }
                RdfPeer at = still.list().get(0);
                at.associations().paths(query(5).strategy(strategy));
                var quiet = (SimNetwork) at.node().host().network();
                quiet.runFor(Duration.ofNanos(1));
                Traffic before = quiet.traffic();
                Found<PathSet> found = at.associations().paths(query(5).strategy(strategy));
                assertThat(found.value().count()).isEqualTo(2);
                assertThat(found.upkeep().messages()).as("%s", strategy).isZero();
                assertThat(new Traffic(found.cost().messages(), found.cost().bytes()))
                        .as("%s", strategy)
                        .isEqualTo(quiet.traffic().since(before));
            }
        }
    }
}
