package org.kith.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterators;
import com.google.common.hash.Hashing;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.query.Query;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.sse.SSE;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Domain;
import org.kith.storage.index.Reference;
import org.kith.storage.index.Role;
import org.kith.storage.index.Step;
import org.kith.storage.sparql.Plan;
import org.kith.storage.sparql.RandomQueries;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.Sparql;

class QueryOptionsTest {
    private final Peers peers = new Peers(1).add(3, "http://a.example", "http://b.example");

    @AfterEach
    void close() {
        peers.close();
    }

    private static Query parse(String text) {
        return Sparql.parse(text, PrefixMapping.Standard);
    }

    private void loadMany() {
        peers.load(IntStream.range(0, 6000)
                .mapToObj(i -> "<urn:ex:" + i + "> <http://" + "ab".charAt(i % 2) + ".example/p> '"
                        + Hashing.sha256().hashInt(i) + " " + i + "' .")
                .collect(Collectors.joining()));
    }

    @Test
    void theUnionHasEachTripleOfAllGraphsOnceUnlessFromSaysOtherwise() {
        peers.load(
                "<urn:ex:a> <urn:ex:p> 1, 2 . <urn:ex:g> { <urn:ex:a> <urn:ex:p> 2, 3 } <urn:ex:h> { <urn:ex:a> <urn:ex:p> 3, 4 }");
        QueryOptions union = new QueryOptions(Set.of(), true, false, Duration.ofMinutes(1));
        Map.of(
                        "{ ?s ?p ?o }",
                        4,
                        "{ <urn:ex:a> <urn:ex:p> ?o }",
                        4,
                        "FROM <urn:ex:g> { ?s ?p ?o }",
                        2,
                        "{ GRAPH ?g { ?s ?p 3 } }",
                        2)
                .forEach((pattern, rows) -> assertThat(((Result.Rows) peers.any()
                                        .query(parse("SELECT * " + pattern), union)
                                        .value())
                                .rows())
                        .as(pattern)
                        .hasSize(rows));
    }

    @Test
    void anEmptyAnswerWarnsOfDataInNamedGraphsUnlessTheyAreMerged() {
        peers.load("<urn:ex:h> { <urn:ex:s> <urn:ex:named> 1 }");
        Query query = parse("SELECT * { ?s <urn:ex:named> ?o FILTER(?o > 1) }");
        for (Answer<?> answer : List.of(
                peers.any().query(query, QueryOptions.DEFAULT),
                peers.any().select(query, QueryOptions.DEFAULT, Iterators::size))) {
            assertThat(answer.complete()).isTrue();
            assertThat(answer.warnings()).singleElement().asString().contains("--union");
        }
        var union = new QueryOptions(Set.of(), true, false, QueryOptions.DEFAULT.timeLimit());
        assertThat(peers.any().query(query, union).warnings()).isEmpty();
    }

    @Test
    void aLimitMovesLittleData() {
        loadMany();
        for (String pattern : List.of("?s ?p ?o", "?s <http://a.example/p> ?o")) {
            Answer<Result> few = peers.query("SELECT * { " + pattern + " } LIMIT 10");
            assertThat(((Result.Rows) few.value()).rows()).hasSize(10);
            // The whole travels compressed, and the first small pages do not.
            assertThat(few.cost().bytes())
                    .isLessThan(
                            peers.query("SELECT * { " + pattern + " }").cost().bytes() / 8);
            assertThat(peers.rows("SELECT DISTINCT * { " + pattern + " } LIMIT 2000"))
                    .hasSize(2000);
            assertThat(peers.rows("SELECT * { " + pattern + " FILTER(STRENDS(?o, '998')) } LIMIT 10"))
                    .hasSize(6);
        }
    }

    @Test
    void aQueryThatWouldNeverEndIsStoppedAndThePeerServesOn() {
        loadMany();
        Query endless = parse("SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }");
        assertThatThrownBy(() ->
                        peers.any().query(endless, new QueryOptions(Set.of(), false, false, Duration.ofMillis(250))))
                .isInstanceOf(KithException.class)
                .hasMessageContaining("time limit of 0.25 s");
        assertThat(peers.rows("SELECT * { ?s ?p ?o }")).hasSize(6000);
    }

    @Test
    void anExplanationHasTheJoinOrderTheReferencesAndEveryMessage() {
        loadMany();
        peers.load("<urn:ex:2> <http://b.example/rare> 1 . <urn:ex:4> <http://b.example/rare> 1");
        Answer<Explanation> answer = peers.any()
                .explain(
                        parse("SELECT * { ?s <http://a.example/p> ?o ; <http://b.example/rare> 1 }"),
                        QueryOptions.DEFAULT);
        Explanation explanation = answer.value();
        assertThat(explanation.plan().inputs())
                .extracting(Plan::detail)
                .containsExactly("?s <http://b.example/rare> 1", "?s <http://a.example/p> ?o");
        assertThat(explanation.references().get(SSE.parseNode("1")))
                .containsExactly(new Reference(new Domain("http://b.example"), List.of(Role.OBJECT)));
        assertThat(explanation.steps())
                .extracting(step -> step.kind() + " " + step.lookups() + " " + step.domains() + " " + step.rows())
                .containsExactly(
                        "ESTIMATE 2 [] 0",
                        "MATCH 1 [http://b.example] 2",
                        // The star is of no use, since both subjects lie in two domains.
                        "MATCH 2 [http://a.example] 0",
                        "MATCH 2 [http://a.example] 2",
                        "CHANGES 1 [] 0");
        assertThat(explanation.steps().stream().mapToLong(Step::messages).sum())
                .isPositive()
                .isEqualTo(answer.cost().messages());
    }

    @Test
    void aPlanNamesWhatExistsDecides() {
        Plan filter = peers.any()
                .explain(parse("ASK { ?s ?p ?o FILTER(?o = 1 || NOT EXISTS { ?o ?q [] }) }"), QueryOptions.DEFAULT)
                .value()
                .plan()
                .inputs()
                .get(1);
        assertThat(filter.detail()).contains("|| ?_1");
        assertThat(filter.inputs())
                .containsExactly(new Plan("not exists", "AS ?_1", List.of(new Plan("match", "?o ?q ?_2", List.of()))));
    }

    @Test
    void anyQueryCanBeExplained() {
        peers.load(ImmutableList.copyOf(new RandomQueries(0).dataset().find()));
        for (int seed = 0; seed < 150; seed++) {
            Answer<Explanation> answer =
                    peers.any().explain(parse(new RandomQueries(seed).query()), QueryOptions.DEFAULT);
            assertThat(answer.value().steps().stream().mapToLong(Step::messages).sum())
                    .isEqualTo(answer.cost().messages());
        }
    }
}
