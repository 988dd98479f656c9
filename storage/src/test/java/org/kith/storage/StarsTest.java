package org.kith.storage;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.kith.overlay.Meter;
import org.kith.storage.index.Step;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.Sparql;

/** Stars at their subjects' owners, and the other ways in which one call does the work of many. */
class StarsTest {
    private static final String PREFIXES = "PREFIX : <http://a.example/> PREFIX b: <http://b.example/> ";
    private static final int SUBJECTS = 300;

    private static final List<String> COUNTS = List.of(
            "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }",
            "SELECT ?p (COUNT(?o) AS ?n) (COUNT(?unbound) AS ?none) { ?s ?p ?o } GROUP BY ?p",
            "SELECT ?p (COUNT(?o) AS ?n) { ?s ?p ?o } GROUP BY ?p",
            "SELECT ?g ?p ?n { GRAPH ?g { SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p } }",
            "SELECT DISTINCT ?p { ?s ?p ?o } GROUP BY ?p",
            "SELECT (COUNT(*) AS ?n) FROM :absent { ?s ?p ?o }");

    private static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static String subject(Random random) {
        return random.nextInt(10) == 0 ? "_:s" + random.nextInt(20) : ":s" + random.nextInt(SUBJECTS);
    }

    private static String predicate(Random random) {
        return pick(random, ":p", ":q", ":r", "b:p", "b:q");
    }

    private static String object(Random random) {
        return random.nextBoolean() ? subject(random) : Integer.toString(random.nextInt(4));
    }

    /**
     * One publisher's data. Its few subjects that others have too may be typed otherwise there, and so lie in two
     * domains, with some triples in both. :s0 is split into buckets, and :s1 is too large for one reply.
     */
    private static List<Quad> data(Random random, int publisher) {
        StringBuilder text = new StringBuilder(PREFIXES);
        for (int i = 0; i < SUBJECTS; i++) {
            if (i % 3 == publisher || i % 11 == 0) {
                text.append(":s" + i + " a " + pick(random, ":C", "b:C", "<urn:ex:C>") + " ; :p 1 ; :tag :t" + i % 20
                        + " . ");
                for (int more = random.nextInt(10); more > 0; more--) {
                    String triple = (more == 9 ? subject(random) : ":s" + i) + " " + predicate(random) + " "
                            + object(random) + " . ";
                    text.append(random.nextInt(5) == 0 ? ":g" + random.nextInt(6) + " { " + triple + "} " : triple);
                }
            }
        }
        IntStream.range(0, 300).forEach(i -> text.append(":s0 :many " + (200 * publisher + i) + " . "));
        // With these, looking the predicates up costs less than fetching them.
        IntStream.range(0, 400)
                .forEach(i -> text.append(":other" + publisher + "_" + i + " :p 9 ; :q 9 ; :r 9 ; b:p 9 ; b:q 9 . "));
        text.append(":s1 :q '" + "x".repeat(70_000) + "' . ");
        return ImmutableList.copyOf(RDFParser.fromString(text.toString(), Lang.TRIG)
                .toDatasetGraph()
                .find());
    }

    private static String star(Random random, String subject, int depth) {
        StringBuilder text = new StringBuilder();
        for (int arm = random.nextInt(3); arm >= 0; arm--) {
            String object = subject + "_" + random.nextInt(4);
            String pattern = subject + " " + predicate(random) + " ";
            text.append(
                    switch (random.nextInt(9)) {
                        case 0 -> pattern + random.nextInt(4) + " . ";
                        case 1 -> pattern + object + " FILTER(" + object + pick(random, " < 2) ", " != 1) ");
                        case 2 -> "OPTIONAL { " + pattern + object + " } ";
                        case 3 -> "{ " + pattern + object + " } UNION { " + subject + " :r " + object + " } ";
                        case 4 -> "FILTER NOT EXISTS { " + pattern + "1 . " + subject + " :r [] } ";
                        case 5 -> pattern + object + " . " + (depth > 0 ? star(random, object, depth - 1) : "");
                        default -> pattern + object + " . ";
                    });
        }
        return text.toString();
    }

    private static String query(Random random) {
        String anchor = "?x :tag :t" + random.nextInt(random.nextBoolean() ? 2 : 20) + " . ";
        String star = star(random, "?x", 1);
        return PREFIXES + "SELECT * "
                + switch (random.nextInt(8)) {
                    case 0 -> "{ " + anchor + "GRAPH ?g { ?x :p ?o . ?x " + predicate(random) + " ?v } }";
                    case 1 -> "{ " + anchor + "GRAPH <urn:x-arq:UnionGraph> { ?x :q ?o OPTIONAL { ?x :r ?v } } }";
                    case 2 -> "{ " + anchor + "?x :q ?a . ?y :r ?b ; :tag :t3 FILTER(?a = ?b) }";
                    case 3 -> "FROM :g1 FROM :g2 FROM :g3 { ?x :p ?o OPTIONAL { ?x :q ?v } }";
                    default -> "{ " + anchor + star + "}";
                };
    }

    private static Multiset<Binding> central(DatasetGraph data, String query) {
        return HashMultiset.create(ImmutableList.copyOf(
                QueryExec.dataset(data).query(query).table().rows()));
    }

    private static Multiset<Binding> rows(Result result) {
        return HashMultiset.create(((Result.Rows) result).rows());
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("kith.seeds", 8));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void randomStarsGiveTheRowsOfOneStoreAndAfterACrashNoWrongOnes(int seed) {
        try (Peers peers = new Peers(seed, ExactnessTest.rule(seed)).add(3, "http://a.example", "http://b.example")) {
            Random random = peers.random;
            DatasetGraph central = DatasetGraphFactory.create();
            for (int publisher = 0; publisher < 3; publisher++) {
                List<Quad> quads = data(random, publisher);
                quads.forEach(central::add);
                peers.list.get(publisher).load(Peers.part(quads), new Meter(), count -> {});
            }
            for (String count : COUNTS) {
                assertThat(HashMultiset.create(peers.rows(PREFIXES + count)))
                        .as(count)
                        .isEqualTo(central(central, PREFIXES + count));
            }
            int stars = 0;
            int rows = 0;
            for (int i = 0; i < 60; i++) {
                if (i == 50) {
                    peers.list.remove(random.nextInt(peers.list.size())).close();
                }
                String query = query(random);
                var answer = peers.any().explain(Sparql.parse(query, PrefixMapping.Standard), QueryOptions.DEFAULT);
                assertThat(answer.gaps()).as(query).isEmpty();
                assertThat(rows(answer.value().result())).as(query).isEqualTo(central(central, query));
                rows += rows(answer.value().result()).size();
                stars += answer.value().steps().stream()
                                .anyMatch(step -> step.pattern().getSubject().equals(Step.VARIOUS)
                                        && step.pattern().getPredicate().equals(Step.VARIOUS))
                        ? 1
                        : 0;
            }
            assertThat(rows).isGreaterThan(200);
            // Under the ontology rule a subject's triples have many keys.
            assertThat(stars).isGreaterThanOrEqualTo(seed % 4 < 2 ? 10 : 0);
        }
    }

    @Test
    void ownersCountALargeShareInPagesAndSendNoTriples() {
        try (Peers peers = new Peers(1).add(1, "http://a.example")) {
            peers.load(PREFIXES
                    + IntStream.range(0, 14_000)
                            .mapToObj(i -> ":s" + i + (i % 14 == 0 ? " a b:C" : " a :C")
                                    + " ; :p 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 .")
                            .collect(Collectors.joining()));
            assertThat(peers.rows(COUNTS.get(0)).get(0).get("n").getLiteralValue())
                    .isEqualTo(154_000);
            peers.add(1, "http://b.example").settle();
            assertThat(peers.list)
                    .allSatisfy(peer -> assertThat(peer.query(
                                            Sparql.parse(COUNTS.get(2), PrefixMapping.Standard), QueryOptions.DEFAULT)
                                    .cost()
                                    .bytes())
                            .isLessThan(20_000));
        }
    }

    @Test
    void anUpdateAndALocalKnowledgeBaseReadManyGraphsAtOnceToo() {
        try (Peers peers = new Peers(1).add(2, "http://a.example")) {
            RdfPeer publisher = peers.list.get(0);
            RdfPeer keeper = peers.list.get(1);
            Peers.update(publisher, PREFIXES + """
    INSERT DATA { GRAPH :g1 { :a :p 1 } GRAPH :g2 { :a :p 2 } GRAPH :g3 { :a :p 3 } } ;
    DELETE DATA { GRAPH :g3 { :a :p 3 } }""");
            Peers.update(publisher, PREFIXES + """
    DELETE DATA { GRAPH :g2 { :a :p 2 } } ;
    INSERT DATA { GRAPH :g2 { :a :p 4 } GRAPH :g5 { :a :p 5 } :a :p 6 } ;
    INSERT { ?g :has ?n } WHERE { GRAPH ?g { :a :p ?n } }""");
            assertThat(peers.rows(PREFIXES + "SELECT ?n { ?g :has ?n } ORDER BY ?n"))
                    .extracting(row -> row.get("n").getLiteralValue())
                    .containsExactly(1, 4, 5);

            var own = RDFParser.fromString(PREFIXES + ":g5 { :a :p 5, 7 } :g8 { :a :p 8 } :a :p 9 .", Lang.TRIG)
                    .toDatasetGraph();
            keeper.load(Peers.part(ImmutableList.copyOf(own.find())), Sharing.KEEP_LOCAL, new Meter(), count -> {});
            var query =
                    Sparql.parse(PREFIXES + "SELECT ?n { GRAPH ?g { :a :p ?n } } ORDER BY ?n", PrefixMapping.Standard);
            assertThat(((Result.Rows) keeper.query(query, QueryOptions.DEFAULT).value()).rows())
                    .extracting(row -> row.get("n").getLiteralValue())
                    .containsExactly(1, 4, 5, 7, 8);
        }
    }

    @Test
    void starsThatOverfillAReplyAreAskedAgain() {
        try (Peers peers = new Peers(1).add(2, "http://a.example")) {
            peers.load(PREFIXES
                    + IntStream.range(0, 2000)
                            .mapToObj(i -> ":s" + i + " :p " + i + " ; :q '"
                                    + (i < 200 ? "x".repeat(30_000) + "' ; a :C ." : "' ."))
                            .collect(Collectors.joining()));
            assertThat(peers.rows(PREFIXES + "SELECT ?x ?n { ?x a :C ; :p ?n ; :q ?text }"))
                    .hasSize(200);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            1 # SELECT * { GRAPH ?g { :d499 :title ?t } }
            1 # SELECT * { GRAPH <urn:x-arq:UnionGraph> { :d499 :title ?t ; :by ?a . ?a :name ?n } }
            5 # SELECT * { ?d :rare true GRAPH ?g { ?d :title ?t } }
            500 # SELECT * { GRAPH ?g { ?d :title ?t ; :by ?a OPTIONAL { ?a :name ?n } } }
            2 # DESCRIBE :d499
            200 # UNIONS
            """)
    void messagesDoNotGrowWithTheGraphs(int size, String query) {
        try (Peers peers = new Peers(1).add(3, "http://a.example", "http://b.example")) {
            List<String> branches = new ArrayList<>();
            StringBuilder text = new StringBuilder(PREFIXES);
            for (int i = 0; i < 500; i++) {
                text.append(":g# { :d# :title 'd #' ; :by :a# . :a# :name 'a #' } ".replace("#", "" + i));
                text.append(i % 100 == 0 ? ":d" + i + " :rare true . " : "");
                branches.add("{ GRAPH :g# { :d# :title ?t } }".replace("#", "" + i));
            }
            peers.load(text.toString());
            Answer<Result> answer = peers.query(PREFIXES
                    + query.replace("UNIONS", "SELECT * { " + String.join(" UNION ", branches.subList(0, 200)) + " }"));
            assertThat(
                            answer.value() instanceof Result.Triples found
                                    ? found.graph().size()
                                    : rows(answer.value()).size())
                    .isEqualTo(size);
            assertThat(answer.cost().messages()).isLessThan(100);
        }
    }
}
