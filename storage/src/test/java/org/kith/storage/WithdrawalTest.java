package org.kith.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.storage.kb.KnowledgeBase;

/** Whatever peers load, update and unload, queries see the union of their knowledge bases, and nothing is left behind. */
class WithdrawalTest {
    private static final String[] HOSTS = {"http://a.example", "http://b.example", "urn:ex:"};

    private static Node iri(String kind, int number) {
        return NodeFactory.createURI(HOSTS[number % HOSTS.length] + "/" + kind + number);
    }

    private static Quad quad(Random random) {
        Node graph = random.nextBoolean() ? Quad.defaultGraphIRI : iri("g", random.nextInt(3));
        Node subject = iri("e", random.nextInt(6));
        return random.nextInt(4) == 0
                ? Quad.create(graph, subject, RDF.Nodes.type, iri("C", random.nextInt(3)))
                : Quad.create(graph, subject, iri("p", random.nextInt(3)), iri("e", random.nextInt(4)));
    }

    private static List<Quad> quads(Random random, int most) {
        return Stream.generate(() -> quad(random))
                .limit(1 + random.nextInt(most))
                .toList();
    }

    private static String data(Collection<Quad> quads) {
        return quads.stream()
                .map(quad -> {
                    String triple = NodeFmtLib.strNodesNT(quad.getSubject(), quad.getPredicate(), quad.getObject());
                    return quad.isDefaultGraph() ? triple + " ." : "GRAPH <" + quad.getGraph() + "> { " + triple + " }";
                })
                .collect(Collectors.joining("\n", "{", "}"));
    }

    /** Draws an operation, and applies it to the model of one knowledge base. */
    private static String operation(Random random, Set<Quad> own, Set<Quad> all) {
        List<Quad> some = quads(random, 15);
        Node graph = iri("g", random.nextInt(3));
        Node predicate = iri("p", random.nextInt(3));
        switch (random.nextInt(5)) {
            case 0 -> {
                own.addAll(some);
                return "INSERT DATA " + data(some);
            }
            case 1 -> {
                some.forEach(own::remove);
                return "DELETE DATA " + data(some);
            }
            case 2 -> {
                own.removeIf(quad -> quad.getGraph().equals(graph));
                return "DROP GRAPH <" + graph + ">";
            }
            case 3 -> {
                own.removeIf(
                        quad -> !quad.isDefaultGraph() && quad.getPredicate().equals(predicate));
                return "DELETE WHERE { GRAPH ?g { ?s <" + predicate + "> ?o } }";
            }
            default -> {
                List<Quad> matched = all.stream()
                        .filter(quad ->
                                quad.isDefaultGraph() && quad.getPredicate().equals(predicate))
                        .toList();
                matched.forEach(own::remove);
                matched.forEach(quad -> own.add(Quad.create(graph, quad.getObject(), predicate, quad.getSubject())));
                return "DELETE { ?s <P> ?o } INSERT { GRAPH <G> { ?o <P> ?s } } WHERE { ?s <P> ?o }"
                        .replace("<P>", "<" + predicate + ">")
                        .replace("<G>", "<" + graph + ">");
            }
        }
    }

    private static ReplaceReport replace(RdfPeer peer, Collection<Quad> quads, Sharing sharing) {
        return peer.replace(Peers.part(quads), sharing, new Meter(), count -> {});
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("kith.seeds", 12));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void randomLoadsReplacementsUpdatesAndUnloadsEqualAModel(int seed) {
        try (Peers peers = new Peers(seed, ExactnessTest.rule(seed)).add(2, HOSTS[0], "http://d.example")) {
            Random random = peers.random;
            List<RdfPeer> owners = List.copyOf(peers.list.subList(0, 3));
            SetMultimap<RdfPeer, Quad> model = LinkedHashMultimap.create();
            for (int round = 0; round < 40; round++) {
                RdfPeer peer = owners.get(random.nextInt(owners.size()));
                Set<Quad> own = model.get(peer);
                switch (random.nextInt(11)) {
                    case 0 -> {
                        assertThat(peer.unload(Progress.NONE).value()).isEqualTo(own.size());
                        own.clear();
                    }
                    case 1 -> peers.add(1, HOSTS[random.nextInt(HOSTS.length)]);
                    case 2, 3, 4 -> {
                        List<Quad> more = quads(random, 40);
                        peer.load(Peers.part(more), new Meter(), count -> {});
                        own.addAll(more);
                    }
                    case 5 -> {
                        Set<Quad> wanted = new LinkedHashSet<>(quads(random, 40));
                        own.stream().filter(quad -> random.nextBoolean()).forEach(wanted::add);
                        assertThat(replace(peer, wanted, Sharing.PUBLISH))
                                .isEqualTo(new ReplaceReport(
                                        Sets.difference(wanted, own).size(),
                                        Sets.difference(own, wanted).size()));
                        model.replaceValues(peer, wanted);
                    }
                    default -> {
                        Set<Quad> before = Set.copyOf(own);
                        StringJoiner request = new StringJoiner(";\n");
                        for (int left = 1 + random.nextInt(3); left > 0; left--) {
                            request.add(operation(random, own, Set.copyOf(model.values())));
                        }
                        UpdateReport report = Peers.update(peer, request.toString());
                        assertThat(report.inserted())
                                .isEqualTo(Sets.difference(own, before).size());
                        assertThat(report.deleted())
                                .isEqualTo(Sets.difference(before, own).size());
                    }
                }
                assertSees(peers, Set.copyOf(model.values()));
            }
            if (seed % 2 == 0) {
                owners.forEach(peer -> Peers.update(peer, "CLEAR ALL"));
            } else {
                peers.unloadAll();
            }
            assertThat(peers.records()).isZero();
        }
    }

    /** By each of the three keys, and in the directory of graphs. */
    private static void assertSees(Peers peers, Set<Quad> expected) {
        assertThat(peers.quads()).isEqualTo(expected);
        assertThat(peers.rows("SELECT ?g { GRAPH ?g {} }").stream().map(row -> row.get("g")))
                .containsExactlyInAnyOrderElementsOf(expected.stream()
                        .filter(quad -> !quad.isDefaultGraph())
                        .map(Quad::getGraph)
                        .collect(Collectors.toSet()));
        Quad sample = quad(peers.random);
        Map<String, Function<Quad, Node>> roles = ImmutableMap.of(
                "<T> ?p ?o", Quad::getSubject, "?s <T> ?o", Quad::getPredicate, "?s ?p <T>", Quad::getObject);
        roles.forEach((shape, role) -> {
            String pattern = shape.replace("<T>", "<" + role.apply(sample) + ">");
            assertThat(peers.rows("SELECT * { { " + pattern + " } UNION { GRAPH ?g { " + pattern + " } } }"))
                    .hasSize((int) expected.stream()
                            .filter(quad -> role.apply(quad).equals(role.apply(sample)))
                            .count());
        });
    }

    private static List<Quad> hot(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> Quad.create(Quad.defaultGraphIRI, iri("e", i), iri("p", 0), iri("e", 0)))
                .toList();
    }

    @Test
    void entriesAreFoundInTheBucketsOfEverySizeThatTheirKeyHasHad() {
        try (Peers peers = new Peers(1).add(3, HOSTS[0])) {
            RdfPeer first = peers.list.get(0);
            RdfPeer second = peers.list.get(1);
            String query = "SELECT * { ?s <" + iri("p", 0) + "> ?o }";
            for (int end = 300; end <= 2400; end += 300) {
                first.load(Peers.part(hot(end - 300, end)), new Meter(), count -> {});
                second.load(Peers.part(hot(end - 10, end)), new Meter(), count -> {});
            }
            UpdateReport report = Peers.update(first, "DELETE DATA " + data(hot(1, 2400)));
            assertThat(report).isEqualTo(new UpdateReport(0, 2399, 80));
            assertThat(peers.rows(query)).hasSize(81);
            second.unload(Progress.NONE);
            assertThat(peers.rows(query)).hasSize(1);
            Peers.update(first, "DELETE DATA " + data(hot(0, 1)));
            assertThat(peers.records()).isZero();
        }
    }

    @Test
    void aChangeThatReachedOnlyTheDiskIsPublishedFromThere(@TempDir Path folder) {
        Path place = folder.resolve("kb");
        try (Peers peers = new Peers(1).add(2, HOSTS[0]);
                KnowledgeBase base = KnowledgeBase.onDisk(place)) {
            RdfPeer peer = Iterables.getLast(peers.add(1, () -> base, HOSTS[1]).list);
            peer.load(Peers.part(hot(0, 10)), new Meter(), count -> {});
            base.change(hot(10, 12), hot(0, 5));
            peer.finishPublishing(new Meter());
            assertSees(peers, Set.copyOf(hot(5, 12)));
            base.change(List.of(), hot(5, 7));
            base.markUnloading();
            peer.finishPublishing(new Meter());
            assertThat(peers.records()).isZero();
        }
    }

    @Test
    void aReplacementOnDiskSendsOnlyTheDifference(@TempDir Path folder) {
        try (Peers peers = new Peers(1).add(3, HOSTS[0])) {
            RdfPeer peer = Iterables.getLast(peers.add(1, () -> KnowledgeBase.onDisk(folder), HOSTS[1]).list);
            Meter first = new Meter();
            Meter second = new Meter();
            assertThat(peer.replace(Peers.part(hot(0, 1000)), Sharing.PUBLISH, first, count -> {}))
                    .isEqualTo(new ReplaceReport(1000, 0));
            assertThat(peer.replace(Peers.part(hot(2, 1001)), Sharing.PUBLISH, second, count -> {}))
                    .isEqualTo(new ReplaceReport(1, 2));
            assertThat(second.cost(0).bytes()).isLessThan(first.cost(0).bytes() / 10);
            assertSees(peers, Set.copyOf(hot(2, 1001)));
            assertThat(replace(peer, List.of(), Sharing.PUBLISH)).isEqualTo(new ReplaceReport(0, 999));
            assertThat(peers.records()).isZero();
        }
    }

    @Test
    void aReplacementOfWhatIsKeptLocalPublishesNoTripleAndLeavesNoMention() {
        try (Peers peers = new Peers(1).add(3, HOSTS[0])) {
            RdfPeer peer = peers.list.get(0);
            replace(peer, hot(5, 8), Sharing.KEEP_LOCAL);
            long records = peers.records();
            replace(peer, hot(0, 20), Sharing.KEEP_LOCAL);
            assertThatThrownBy(() -> replace(peer, hot(5, 8), Sharing.PUBLISH)).hasMessageContaining("is kept local");
            assertThat(replace(peer, hot(5, 8), Sharing.KEEP_LOCAL)).isEqualTo(new ReplaceReport(0, 17));
            assertThat(peers.records()).isEqualTo(records);
            assertThat(peers.list).allMatch(any -> any.entries() == 0);
        }
    }

    @Test
    void anUpdateThatReadsIsRefusedWhileAnotherPeersChangeIsHalfPublished() {
        try (Peers peers = new Peers(1).add(3, HOSTS[0])) {
            RdfPeer loader = peers.list.get(0);
            RdfPeer updater = peers.list.get(1);
            assertThatThrownBy(() -> loader.load(Peers.part(hot(0, 10)), new Meter(), count -> {
                        if (count > 0) {
                            throw new CancellationException();
                        }
                    }))
                    .isInstanceOf(CancellationException.class);
            String copy = "INSERT { GRAPH <urn:ex:copy> { ?s ?p ?o } } WHERE { ?s ?p ?o }";
            for (String reading : List.of(copy, "DELETE WHERE { ?s ?p ?o }", "CLEAR ALL; ADD DEFAULT TO <urn:ex:g>")) {
                assertThatThrownBy(() -> Peers.update(updater, reading))
                        .hasMessageContainingAll("has changed nothing", "at n0 was cut short");
            }
            assertThat(updater.size()).isZero();
            assertThat(Peers.update(updater, "CLEAR ALL; INSERT DATA " + data(hot(10, 11)))
                            .inserted())
                    .isEqualTo(1);
            assertThat(loader.catchUp()).isEmpty();
            assertThat(Peers.update(updater, copy).inserted()).isEqualTo(11);
        }
    }

    /** The interrupt comes at a later moment of simulated time in each round, until it comes too late. */
    @ParameterizedTest
    @ValueSource(strings = {"update", "replace", "unload"})
    void whatIsCutShortAtAnyMomentIsFinishedWholeOrNotBegun(String change) {
        boolean unload = change.equals("unload");
        int unfinished = 0;
        for (int millis = 1; millis < 200; millis += 4) {
            try (Peers peers = new Peers(7).add(2, HOSTS[0], HOSTS[1])) {
                RdfPeer peer = peers.list.get(0);
                Set<Quad> before = Set.copyOf(quads(peers.random, 200));
                List<Quad> more = quads(peers.random, 50);
                peer.load(Peers.part(before), new Meter(), count -> {});
                long delay = millis * 1_000_000L;
                peer.node().host().schedule(delay, () -> Thread.currentThread().interrupt());
                try {
                    if (unload) {
                        peer.unload(Progress.NONE);
                    } else if (change.equals("replace")) {
                        replace(peer, more, Sharing.PUBLISH);
                    } else {
                        Peers.update(peer, "CLEAR ALL; INSERT DATA " + data(more));
                    }
                    Thread.interrupted();
                    break;
                } catch (CancellationException cutShort) {
                    boolean begun = peer.unfinished();
                    unfinished += begun ? 1 : 0;
                    peer.finishPublishing(new Meter());
                    assertSees(peers, !begun ? before : unload ? Set.of() : Set.copyOf(more));
                    Peers.update(peer, "CLEAR ALL");
                    assertThat(peers.records()).isZero();
                }
            }
        }
        assertThat(unfinished).isGreaterThan(3);
    }
}
