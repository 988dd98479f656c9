package org.kith.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Iterators;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.query.Query;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.engine.binding.Binding;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.storage.index.Step;
import org.kith.storage.sparql.Jena;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.Sparql;

/** Filters run where the entries are, and rows come as they are read. */
class PushdownTest {
    private static final List<String> VALUES = List.of(
            "1",
            "01",
            "2.5",
            "7e0",
            "'x'^^xsd:integer",
            "'Ann'",
            "'ann b'@en",
            "'Bo'@en-GB",
            "''",
            "true",
            "'2001-02-03T04:05:06Z'^^xsd:dateTime",
            "'1999-01-01'^^xsd:date",
            "<urn:ex:o>",
            "<urn:ex:s3>");
    private static final String DATA = "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n"
            + IntStream.range(0, 70)
                    .mapToObj(i -> "<urn:ex:s" + i + "> <urn:ex:p> " + VALUES.get(i % VALUES.size()) + " .\n")
                    .collect(Collectors.joining());

    private static Peers peers;

    @BeforeAll
    static void load() {
        peers = new Peers(1).add(3, "http://a.example", "urn:");
        peers.load(DATA);
    }

    @AfterAll
    static void close() {
        peers.close();
    }

    private static Query parse(String text) {
        return Sparql.parse(text, PrefixMapping.Standard);
    }

    /** Checks the answer against Jena's, and gives its rows and the rows that the index sent. */
    private static List<Long> rowsAndSent(String where) {
        Query query = parse("SELECT * { " + where + " }");
        Explanation run = peers.any().explain(query, QueryOptions.DEFAULT).value();
        DatasetGraph central = Jena.dataset();
        RDFParser.fromString(DATA, Lang.TRIG).checking(false).parse(central);
        List<Binding> rows = ((Result.Rows) run.result()).rows();
        assertThat(rows).containsExactlyInAnyOrderElementsOf(((Result.Rows) Jena.run(query, central, false)).rows());
        return List.of(
                (long) rows.size(), run.steps().stream().mapToLong(Step::rows).sum());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "?o = 1",
                "?o != 1 && ?o < 8",
                "?o <= 1 || ?o >= 7",
                "!(?o > 2)",
                "?o IN (1, 'Ann')",
                "?o NOT IN (<urn:ex:o>)",
                "sameTerm(?o, 01)",
                "isIRI(?o) && ?s != ?o",
                "isURI(?o)",
                "isLiteral(?o) && !isBlank(?s)",
                "isNumeric(?o)",
                "lang(?o) = 'en'",
                "langMatches(lang(?o), 'en')",
                "datatype(?o) = xsd:date",
                "strlen(?o) + 1 - 2 > 1",
                "contains(lcase(?o), 'ann')",
                "strstarts(ucase(?o), 'B')",
                "strends(str(?s), '3')",
                "year(?o) < 2000",
                "regex(?o, '^an|o$', 'i')",
                "regex(?o, 'nn')",
                "regex(?o, '.*N.*', 'i')",
                "regex(?o, '.*b|^B.*')",
                "?o"
            })
    void onlyTheTriplesThatPassAreSent(String condition) {
        for (String predicate : List.of("<urn:ex:p>", "?p")) {
            List<Long> counts = rowsAndSent("?s " + predicate + " ?o FILTER(" + condition + ")");
            assertThat(counts.get(1)).isEqualTo(counts.get(0)).isBetween(1L, 69L);
        }
    }

    @Test
    void aFilterReachesIntoUnionsAndOptionals() {
        assertThat(rowsAndSent("{ ?s ?p ?o } UNION { ?s <urn:ex:p> ?o } FILTER(?o = 1)"))
                .containsExactly(20L, 20L);
        assertThat(rowsAndSent("OPTIONAL { ?s ?p ?o FILTER(?o = 1) }")).containsExactly(10L, 10L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"regex(?o, '^A(n)+$')", "replace(?o, 'n+', '') = 'A'", "md5(?o) = md5('Ann')"})
    void whatMayBeSlowStaysWithTheAsker(String condition) {
        assertThat(rowsAndSent("?s ?p ?o FILTER(" + condition + ")")).containsExactly(5L, 70L);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "regex(?t, ?r)",
                "replace(?t, ?r, '')",
                "<http://www.w3.org/2005/xpath-functions#matches>(?t, ?r)"
            })
    void theTimeLimitEndsAPatternThatWouldBacktrackForYears(String call) {
        Query query =
                parse("SELECT (" + call + " AS ?x) { VALUES (?t ?r) { ('" + "a".repeat(90) + "' '(.*a){40}b') } }");
        QueryOptions brief = new QueryOptions(Set.of(), false, false, Duration.ofMillis(200));
        assertThatThrownBy(() -> peers.any().query(query, brief)).hasMessageContaining("time limit");
    }

    @Test
    void rowsAreStreamedWithoutBeingHeld() {
        Query endless = parse("SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o }");
        Answer<Integer> read = peers.any().select(endless, QueryOptions.DEFAULT, rows -> Iterators.advance(rows, 1000));
        assertThat(read.value()).isEqualTo(1000);
        assertThat(read.complete()).isTrue();
    }
}
