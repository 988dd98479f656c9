package org.kith.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.query.Query;
import org.apache.jena.reasoner.ReasonerRegistry;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.update.UpdateAction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kith.storage.read.SharedData;
import org.kith.storage.sparql.Jena;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.Sparql;

class InferenceTest {
    private static final QueryOptions RDFS_ON = new QueryOptions(Set.of(), false, true, Duration.ofMinutes(5));

    /** The entailment rules 2, 3, 5, 7, 9 and 11 of RDF 1.1 Semantics. */
    private static final String RULES = """
            PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
            INSERT { ?s a ?c } WHERE { ?p rdfs:domain ?c . ?s ?p ?o };
            INSERT { ?o a ?c } WHERE { ?p rdfs:range ?c . ?s ?p ?o FILTER(!isLiteral(?o)) };
            INSERT { ?p rdfs:subPropertyOf ?r } WHERE { ?p rdfs:subPropertyOf/rdfs:subPropertyOf ?r };
            INSERT { ?s ?q ?o } WHERE { ?p rdfs:subPropertyOf ?q . ?s ?p ?o };
            INSERT { ?s a ?d } WHERE { ?s a/rdfs:subClassOf ?d };
            INSERT { ?c rdfs:subClassOf ?e } WHERE { ?c rdfs:subClassOf/rdfs:subClassOf ?e }
            """;

    private static Graph closure(Graph data) {
        Graph closure = copy(data);
        for (int size = 0; size < closure.size(); ) {
            size = closure.size();
            UpdateAction.parseExecute(RULES, closure);
        }
        return closure;
    }

    private static Graph copy(Graph graph) {
        Graph copy = GraphMemFactory.createDefaultGraphSameTerm();
        graph.find().forEach(copy::add);
        return copy;
    }

    private static void load(Peers peers, Graph graph) {
        peers.load(graph.stream()
                .map(triple -> Quad.create(Quad.defaultGraphIRI, triple))
                .toList());
    }

    /** Returns the answer, which is that of the closure. */
    private static Answer<Result> assertSame(Peers peers, String text, Graph closure) {
        Query query = Sparql.parse(text, PrefixMapping.Standard);
        Answer<Result> answer = peers.any().query(query, RDFS_ON);
        Result expected = Jena.run(query, DatasetGraphFactory.wrap(closure), true);
        if (!Jena.same(query, answer.value(), expected)) {
            assertThat(((Result.Rows) answer.value()).rows())
                    .as(text)
                    .containsExactlyInAnyOrderElementsOf(((Result.Rows) expected).rows());
        }
        return answer;
    }

    private static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static String term(Random random, String kind) {
        int number = random.nextInt(6);
        return "<http://" + "ab".charAt(number % 2) + ".example/" + kind + number + ">";
    }

    /** Also says things of the vocabulary itself: that rdf:type has a range, or rdfs:subClassOf a subproperty. */
    private static List<String> triple(Random random) {
        String type = term(random, "C");
        String property = term(random, "p");
        return switch (random.nextInt(25) / 2) {
            case 0, 1 -> List.of(type, "rdfs:subClassOf", term(random, "C"));
            case 2 -> List.of(property, "rdfs:subPropertyOf", term(random, "p"));
            case 3, 4 -> List.of(property, pick(random, "rdfs:domain", "rdfs:range"), type);
            case 5, 6 -> List.of(term(random, "e"), "rdf:type", type);
            case 7 -> List.of(term(random, "e"), property, "'text'");
            case 12 ->
                random.nextBoolean()
                        ? List.of(
                                pick(random, "rdf:type", "rdfs:subClassOf"),
                                pick(random, "rdfs:domain", "rdfs:range"),
                                type)
                        : List.of(
                                property,
                                "rdfs:subPropertyOf",
                                pick(random, "rdf:type", "rdfs:subClassOf", "rdfs:domain"));
            default -> List.of(term(random, "e"), property, term(random, pick(random, "e", "e", "C")));
        };
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("kith.seeds", 20));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void randomHierarchiesWithCyclesGiveTheRowsOfTheirClosure(int seed) {
        try (Peers peers = new Peers(seed).add(2, "http://a.example", "http://b.example")) {
            Random random = peers.random;
            String turtle = Stream.generate(() -> String.join(" ", triple(random)) + " .\n")
                    .limit(10 + random.nextInt(40))
                    .collect(Collectors.joining(
                            "",
                            "",
                            "<http://a.example/C0> rdfs:subClassOf [ rdfs:subClassOf <http://a.example/C0> ] ."));
            Graph data = RDFParser.fromString(turtle, Lang.TTL)
                    .prefixes(PrefixMapFactory.create(PrefixMapping.Standard))
                    .toGraph();
            load(peers, data);
            Graph closure = closure(data);
            assertThat(closure.size()).isGreaterThan(data.size());
            for (int i = 0; i < 64; i++) {
                List<String> terms = triple(random);
                String pattern = ((i & 1) == 0 ? "?s" : terms.get(0)) + " " + ((i & 2) == 0 ? "?p" : terms.get(1)) + " "
                        + ((i & 4) == 0 ? "?o" : terms.get(2));
                assertSame(
                        peers,
                        "SELECT * { " + pattern + (i < 48 ? "" : " . ?s a " + pick(random, "?c", term(random, "C")))
                                + " }",
                        closure);
            }
        }
    }

    /** With the first department; {@code -Dkith.departments=15} takes all. */
    @Test
    void lubmGivesTheAnswersOfJenasRdfsReasonerInFewMessages() throws IOException {
        Graph data = RDFParser.source(SharedData.path("lubm/univ-bench.ttl")).toGraph();
        for (int i = 0; i < Integer.getInteger("kith.departments", 1); i++) {
            Path file = SharedData.path("lubm/data/u0000_%02d.rdf.gz".formatted(i));
            try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
                RDFParser.source(in).lang(Lang.RDFXML).base("http://a.example/").parse(data);
            }
        }
        Graph closure = copy(ReasonerRegistry.getRDFSSimpleReasoner().bind(data));
        try (Peers peers = new Peers(1).add(3, "http://www.lehigh.edu", "http://www.w3.org", "http://a.example")) {
            load(peers, data);
            List<Integer> rows = new ArrayList<>();
            for (int number = 1; number <= 14; number++) {
                String text = Files.readString(SharedData.path("lubm/queries/q" + number + ".rq"));
                Answer<Result> answer = assertSame(peers, text, closure);
                rows.add(((Result.Rows) answer.value()).rows().size());
                assertThat(answer.cost().messages()).as(text).isLessThan(1000);
            }
            // The benchmark's published counts for its queries 4 and 5, which have no rows without inference.
            assertThat(rows.subList(3, 5)).containsExactly(34, 719);
        }
    }
}
