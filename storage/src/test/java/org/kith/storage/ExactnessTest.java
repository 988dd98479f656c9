package org.kith.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.sse.SSE;
import org.apache.jena.vocabulary.OWL;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Settings;
import org.kith.storage.index.Placement;
import org.kith.storage.read.Part;
import org.kith.storage.sparql.Result;

/** Whatever the data, the domains and the comings and goings, the overlay answers as one in-memory graph does. */
class ExactnessTest {
    private static final String[] HOSTS = {
        "http://a.example/", "http://b.example/", "https://c.example/", "urn:ex:", "mailto:"
    };

    private static Node iri(Random random, String kind, int count) {
        int number = random.nextInt(count);
        return NodeFactory.createURI(HOSTS[number % HOSTS.length] + kind + number);
    }

    private static Node subject(Random random) {
        return random.nextInt(6) == 0 ? NodeFactory.createBlankNode("b" + random.nextInt(4)) : iri(random, "e", 15);
    }

    private static Triple triple(Random random) {
        if (random.nextInt(6) == 0) {
            return Triple.create(subject(random), RDF.Nodes.type, iri(random, "C", 5));
        }
        List<String> literals = List.of("1", "01", "1.0", "'1'", "'a'@en", "'a'", "''");
        Node object =
                random.nextInt(3) == 0 ? SSE.parseNode(literals.get(random.nextInt(literals.size()))) : subject(random);
        return Triple.create(subject(random), iri(random, "p", 6), object);
    }

    private static String query(Random random) {
        StringBuilder patterns = new StringBuilder();
        for (int left = 1 + random.nextInt(3); left > 0; left--) {
            Triple triple = triple(random);
            List<Node> terms = List.of(triple.getSubject(), triple.getPredicate(), triple.getObject());
            for (int place = 0; place < 3; place++) {
                boolean open = terms.get(place).isBlank()
                        || random.nextInt(10) < (place == 1 && left == 1 ? 5 : place == 1 ? 0 : 7);
                patterns.append(open ? "?v" + (place == 1 ? 9 : random.nextInt(3)) : NodeFmtLib.strNT(terms.get(place)))
                        .append(' ');
            }
            patterns.append(". ");
        }
        return "SELECT * { " + patterns + "}";
    }

    /** Also those that contradict each other, and cycles. */
    private static Triple axiom(Random random) {
        Node type = iri(random, "C", 9);
        Node property = iri(random, "p", 6);
        return switch (random.nextInt(7)) {
            case 0, 1 -> Triple.create(iri(random, "C", 9), RDFS.Nodes.subClassOf, type);
            case 2 -> Triple.create(property, RDFS.Nodes.domain, type);
            case 3 -> Triple.create(property, RDFS.Nodes.range, type);
            case 4 -> Triple.create(property, RDFS.Nodes.subPropertyOf, iri(random, "p", 6));
            case 5 -> Triple.create(iri(random, "e", 15), RDF.Nodes.type, type);
            default ->
                Triple.create(
                        property,
                        RDF.Nodes.type,
                        (random.nextBoolean() ? OWL.ObjectProperty : OWL.DatatypeProperty).asNode());
        };
    }

    /** Half of the seeds get an upper ontology of their own. */
    static Placement rule(int seed) {
        if (seed % 4 < 2) {
            return seed % 4 == 0 ? Placement.host() : Placement.namespace();
        }
        Random random = new Random(~seed);
        Stream<Triple> classes = IntStream.range(0, 7)
                .mapToObj(i -> Triple.create(iri(random, "C", 9), RDF.Nodes.type, RDFS.Nodes.Class));
        return Placement.ontology(
                Stream.concat(classes, Stream.generate(() -> axiom(random)).limit(20))
                        .map(triple -> Quad.create(Quad.defaultGraphIRI, triple))
                        .toList());
    }

    private static String domain(Random random, Placement rule) {
        if (!rule.clusters().isEmpty()) {
            return rule.clusters().get(random.nextInt(rule.clusters().size())).iri();
        }
        List<String> domains = List.of("http://a.example", "http://b.example", "urn:", "http://www.w3.org");
        return random.nextBoolean()
                ? rule.domain(domains.get(random.nextInt(4))).iri()
                : "http://d" + random.nextInt(20) + ".example";
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void randomRulesDataDomainsAndPatternsGiveTheRowsOfOneGraph(int seed) {
        Placement rule = rule(seed);
        try (Peers peers = new Peers(seed, rule)) {
            Random random = peers.random;
            Graph central = GraphMemFactory.createDefaultGraphSameTerm();
            int rows = 0;
            for (int round = 0; round < 5; round++) {
                peers.add(1 + random.nextInt(4), domain(random, rule));
                List<Triple> triples = Stream.concat(
                                Stream.generate(() -> triple(random)).limit(40),
                                Stream.generate(() -> axiom(random)).limit(3))
                        .toList();
                triples.forEach(central::add);
                peers.load(triples.stream()
                        .map(triple -> Quad.create(Quad.defaultGraphIRI, triple))
                        .toList());
                for (int left = random.nextInt(3); left > 0 && peers.list.size() > 1; left--) {
                    RdfPeer leaver = peers.list.remove(random.nextInt(peers.list.size()));
                    peers.network.await(leaver.leave());
                    leaver.close();
                }
                for (int i = 0; i < 20; i++) {
                    String query = i == 0 ? "SELECT * { ?s ?p ?o }" : query(random);
                    List<Binding> expected = ImmutableList.copyOf(
                            QueryExec.graph(central).query(query).table().rows());
                    assertThat(HashMultiset.create(peers.rows(query)))
                            .as(query)
                            .isEqualTo(HashMultiset.create(expected));
                    rows += expected.size();
                }
            }
            assertThat(rows).isGreaterThan(500);
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("kith.seeds", 32));
    }

    @Test
    void largeSharesAreHandedOverAndReadPageByPage() {
        try (Peers peers = new Peers(1).add(1, "http://a.example")) {
            peers.load(IntStream.range(0, 6000)
                    .mapToObj(i -> "<urn:ex:" + i + "> <http://a.example/p> '" + "x".repeat(i % 600) + "' .")
                    .collect(Collectors.joining()));
            assertThat(peers.rows("SELECT * { ?s ?p ?o }")).hasSize(6000);
            peers.add(2, "http://a.example", "http://b.example");
            assertThat(peers.rows("SELECT * { ?s <http://a.example/p> ?o }")).hasSize(6000);
            peers.settle();
            assertThat(peers.list.stream().mapToLong(RdfPeer::entries).sum())
                    .isEqualTo(Settings.DEFAULT_REPLICAS * 3 * 6000);
        }
    }

    @Test
    void afterCrashesAnAnswerIsRightOrMarkedIncomplete() {
        for (int seed = 0; seed < 5; seed++) {
            try (Peers peers = new Peers(seed).add(4, "http://a.example", "http://b.example")) {
                Graph central = GraphMemFactory.createDefaultGraphSameTerm();
                Stream.generate(() -> triple(peers.random)).limit(300).forEach(central::add);
                peers.load(central.stream()
                        .map(triple -> Quad.create(Quad.defaultGraphIRI, triple))
                        .toList());
                for (int crashes = 1; crashes <= 6; crashes++) {
                    RdfPeer fullest = Collections.max(peers.list, Comparator.comparingLong(RdfPeer::entries));
                    peers.list.remove(fullest);
                    fullest.close();
                    if (crashes == 2) {
                        assertThat(peers.rows("SELECT * { ?s ?p ?o }")).hasSize(central.size());
                    }
                }
                assertThat(peers.query("SELECT * { ?s ?p ?o }").gaps()).anyMatch(gap -> gap.contains("down"));
                for (int i = 0; i < 30; i++) {
                    String query = query(peers.random);
                    Answer<Result> answer = peers.query(query);
                    if (answer.complete()) {
                        assertThat(((Result.Rows) answer.value()).rows())
                                .hasSize(QueryExec.graph(central)
                                        .query(query)
                                        .table()
                                        .size());
                    }
                }
            }
        }
    }

    @Test
    void aLoadThatWasInterruptedIsFinishedByTheNext() {
        try (Peers peers = new Peers(1).add(3, "http://a.example")) {
            RdfPeer peer = peers.any();
            Part part = Peers.part(IntStream.range(0, 20_000)
                    .mapToObj(i -> Quad.create(
                            Quad.defaultGraphIRI, NodeFactory.createURI("urn:ex:" + i), RDF.Nodes.value, RDF.Nodes.nil))
                    .toList());
            assertThatThrownBy(() -> peer.load(part, new Meter(), count -> {
                        if (count > 0) {
                            Thread.currentThread().interrupt();
                        }
                    }))
                    .isInstanceOf(CancellationException.class);
            Thread.interrupted();
            assertThat(peers.query("SELECT * { ?s ?p ?o }").gaps())
                    .singleElement()
                    .asString()
                    .contains("was cut short");
            assertThat(peer.load(part, new Meter(), count -> {})).isZero();
            assertThat(peers.rows("SELECT * { ?s ?p ?o }")).hasSize(20_000);
        }
    }
}
