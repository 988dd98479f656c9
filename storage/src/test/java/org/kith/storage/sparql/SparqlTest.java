package org.kith.storage.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Match;
import org.apache.jena.sparql.sse.SSE;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kith.overlay.KithException;

class SparqlTest {
    private static final PrefixMapping PREFIXES = PrefixMapping.Factory.create()
            .setNsPrefixes(PrefixMapping.Standard)
            .setNsPrefix("", "urn:x:")
            .lock();

    private final DatasetGraph data = Jena.dataset();

    SparqlTest() {
        RDFParser.fromString(
                        "PREFIX : <urn:x:> :a :p 1, 01, 1.0 ; :q :b . :b a <" + RDF.uri + "Bag> ; <" + RDF.uri
                                + "_1> :a .",
                        Lang.TURTLE)
                .checking(false)
                .parse(data);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            SELECT * {~ ?s ?p }                                   # line 2, column 8: unexpected "}"
            SELECT * { ?s ?p ?o                                   # it ends too early
            SELECT * {~~?s x:p ?o }                               # line 3, column 4: Unresolved prefixed name: x:p
            SELECT * {~ ?s ?p "open }                             # line 2
            SELECT ?o { ?s ?p ?o } GROUP BY ?s                    # ?o
            ASK { FILTER regex("a", "(") }                        # Unclosed group
            ASK { FILTER EXISTS { SERVICE SILENT <urn:x:s> {} } } # SERVICE is refused
            SELECT (SUM(<java:a.B>(1)) AS ?n) {}                  # <java:a.B> is refused
            SELECT * {} ORDER BY <http://jena.apache.org/ARQ/jsFunction\\u0023f>(1) # is refused
            """)
    void aBadQueryIsRefusedWithItsPlaceAndCause(String text, String message) {
        assertThatThrownBy(() -> Sparql.parse(text.replace('~', '\n'), PREFIXES))
                .isInstanceOf(KithException.class)
                .hasMessageContaining(message);
    }

    @Test
    void deepNestingIsRefused() {
        for (String pattern :
                List.of("{".repeat(50_000) + "}".repeat(50_000), "{ FILTER(" + "1 + ".repeat(200_000) + "1) }")) {
            assertThatThrownBy(() -> column("SELECT * " + pattern))
                    .isInstanceOf(KithException.class)
                    .hasMessageContaining("too deeply");
        }
    }

    @Test
    void longUnionsAndConditionsAreNotDeep() {
        assertThat(column("SELECT ?x { :a :q ?x FILTER(" + "?x = :a || ".repeat(1000) + "?x = :b) }"))
                .hasSize(1);
        assertThat(column("SELECT ?x { { :a :q ?x }" + " UNION { :a :q ?x }".repeat(499) + " }"))
                .hasSize(500);
    }

    @Test
    void patternsMatchTermsAndFiltersCompareValues() {
        assertThat(column("SELECT ?x { ?x :p 01 }")).hasSize(1);
        assertThat(column("SELECT ?x { :a :p ?x FILTER(?x = 1) }"))
                .containsExactlyInAnyOrder(SSE.parseNode("1"), SSE.parseNode("01"), SSE.parseNode("1.0"));
    }

    @Test
    void aFunctionThatFailsLeavesItsVariableUnbound() {
        for (String call : List.of("STRLANG('a', 'en--up')", "REPLACE('a', 'a', '$9$')", "1/0", ":unknown(1)")) {
            assertThat(column("SELECT (" + call + " AS ?x) {}")).singleElement().isNull();
        }
    }

    @Test
    void propertyFunctionsAreOrdinaryPredicates() {
        assertThat(column("SELECT ?x { :b rdfs:member ?x }")).isEmpty();
    }

    @Test
    void aQuerysOwnPrefixesWinAndStayItsOwn() {
        assertThat(column("PREFIX : <urn:y:> SELECT ?x { :a :q ?x }")).isEmpty();
        assertThat(column("SELECT ?x { :a :q ?x }")).hasSize(1);
    }

    @Test
    void fromReadsNoFile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("a.nt"), "<urn:x:a> <urn:x:p> <urn:x:b> .");
        assertThat(column("SELECT ?x FROM <" + file.toUri() + "> { ?x ?p ?o }")).isEmpty();
    }

    @Test
    void anEmptyPathBetweenVariablesMatchesOnlyNodesOfTheGraph() {
        assertThat(column("SELECT ?x { VALUES ?s { :absent 1 } ?s :q* ?x }")).containsExactly(SSE.parseNode("1"));
        assertThat(column("SELECT ?x { :absent :q* ?x }")).hasSize(1);
    }

    @Test
    void tooManyRowsAreRefusedButMayBeCountedOrCut() {
        String product = "{ ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }";
        assertThatThrownBy(() -> column("SELECT ?x " + product, new Limits(10, 100)))
                .hasMessageContaining("more than 100 rows");
        assertThat(column("SELECT (COUNT(*) AS ?x) " + product, new Limits(10, 100)))
                .containsExactly(SSE.parseNode("216"));
        assertThat(column("SELECT ?x " + product + " ORDER BY ?x LIMIT 3", new Limits(10, 100)))
                .hasSize(3);
    }

    @Test
    void aFailingOrInterruptedSourceEndsTheQueryEvenInsideAFilter() {
        Query query = Sparql.parse("SELECT * { FILTER NOT EXISTS { ?s ?p ?o } }", PREFIXES);
        KithException failure = new KithException("a peer is gone");
        assertThatThrownBy(() -> Sparql.run(query, finding(() -> {
                    throw failure;
                })))
                .isSameAs(failure);
        assertThatThrownBy(() -> Sparql.run(query, finding(Thread.currentThread()::interrupt)))
                .isInstanceOf(CancellationException.class);
    }

    private QuadSource finding(Runnable event) {
        return new MemorySource(data) {
            @Override
            public Iterator<Match> find(Node graph, List<Triple> patterns) {
                event.run();
                return super.find(graph, patterns);
            }
        };
    }

    private List<Node> column(String text) {
        return column(text, Limits.standard());
    }

    private List<Node> column(String text, Limits limits) {
        Result.Rows rows = (Result.Rows) Sparql.run(Sparql.parse(text, PREFIXES), new MemorySource(data), limits);
        return Lists.transform(rows.rows(), row -> row.get("x"));
    }
}
