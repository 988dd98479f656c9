package org.kith.storage.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Strings;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.sse.SSE;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kith.overlay.KithException;
import org.kith.storage.cancel.TimeLimit;
import org.kith.storage.sparql.source.QuadSource;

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

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            ASK { ?s ?p “a” }                         # column 13: unexpected “, a curly quote
            ASK { ?s ?p ‘a’ }                         # a curly quote
            ASK { ?s ?p "a” }                         # a curly quote does not end it
            ASK { ?s\u00a0?p ?o }                     # column 9: unexpected invisible character U+00A0 (no-break space)
            ASK { ?s ?p\u200b?o }                     # U+200B (zero width space)
            ASK { ?s ?p "C:\\users" }                  # write a backslash as
            SELECT COUNT(*) { ?s ?p ?o }              # (COUNT(*) AS ?n)
            SELECT ?s sum(abs(?o)) AS ?n { ?s ?p ?o } # (sum(abs(?o)) AS ?n)
            SELECT DISTINCT xsd:int(?o) { ?s ?p ?o }  # (xsd:int(?o) AS ?n)
            SELECT (MAX(?o)) { ?s ?p ?o }             # needs a name inside its brackets
            ASK { :Mercury_(planet) ?p ?o }           # write :Mercury_\\(planet\\),
            ASK { ?s ?p :Alien_(1979). }              # write :Alien_\\(1979\\),
            ASK { :Alien_(1979) ?p ?o }               # write :Alien_\\(1979\\),
            ASK { FILTER(?s = :Mercury_(planet)) }    # write :Mercury_\\(planet\\),
            ASK { :Paris,_Texas ?p ?o }               # write :Paris\\,_Texas,
            ASK { :Washington,_D.C. ?p ?o }           # :Washington\\,_D.C\\. if the last dot belongs to it
            ASK { :Apple_Inc. ?p ?o }                 # write :Apple_Inc\\.,
            ASK { ?s ?p 'x'@ar--rtl }                 # cannot spell a base direction
            SELECT * {} LIMIT 99999999999999999999    # is too large
            ASK { :AC/DC ?p ?o }                      # write :AC\\/DC,
            ASK { :Ender's_Game ?p ?o }               # write :Ender\\'s_Game,
            """)
    void aCommonSlipIsExplained(String text, String message) {
        assertThatThrownBy(() -> Sparql.parse(text, PREFIXES)).hasMessageContaining(message);
        if (text.startsWith("ASK")) {
            String cause = message.replaceFirst("column \\d+: ", "");
            assertThatThrownBy(() -> Sparql.parseUpdate(text.replace("ASK", "DELETE {} WHERE"), PREFIXES))
                    .hasMessageContaining(cause);
        }
    }

    @Test
    void aFaultNextToAPathOrACallIsNotBlamedOnItsPunctuation() {
        for (String pattern : List.of("?s :p/:q }", "FILTER(xsd:int(?o ?p)) }", "?s :p :a,:b ?o }", "?s :p+ }")) {
            assertThatThrownBy(() -> Sparql.parse("ASK { " + pattern, PREFIXES))
                    .hasMessageContaining("unexpected")
                    .hasMessageNotContaining("backslash");
        }
    }

    @Test
    void escapesAreReplacedBeforeParsingAndCountInColumns() {
        assertThat(column("\\u0053ELECT ('\\u00e9\\\\u00e9' AS ?x) {} # C:\\users"))
                .containsExactly(NodeFactory.createLiteralString("é\\u00e9"));
        assertThatThrownBy(() -> Sparql.parse("ASK {\r\n'\\u00e9' }", PREFIXES))
                .hasMessageContaining("line 2, column 10");
    }

    @Test
    void anIriKeepsItsDotsAsInFiles() {
        assertThat(column("SELECT (<http://x.example/a/../b> AS ?x) {}"))
                .containsExactly(NodeFactory.createURI("http://x.example/a/../b"));
    }

    @Test
    void aLiteralOfMegabytesIsParsed() {
        String text = "x".repeat(8 << 20);
        assertThat(column("SELECT (STRLEN('" + text + "') AS ?x) {}"))
                .containsExactly(SSE.parseNode("" + text.length()));
    }

    @Test
    void parsingHeedsTheTimeLimitAndRefusesWhatCouldNot() {
        String triple = "{ :a :p '" + "x".repeat(100_000) + "' }";
        assertThatThrownBy(() -> TimeLimit.within(Duration.ZERO, () -> Sparql.parse("ASK " + triple, PREFIXES)))
                .hasMessageContaining("time limit");
        assertThatThrownBy(() ->
                        TimeLimit.within(Duration.ZERO, () -> Sparql.parseUpdate("INSERT DATA " + triple, PREFIXES)))
                .hasMessageContaining("time limit");
        for (String number : List.of("%s", "'%s'^^xsd:decimal", "'P%sD'^^xsd:duration")) {
            String text = "ASK { :a :p " + number.formatted("9".repeat(100_001)) + " }";
            assertThatThrownBy(() -> Sparql.parse(text, PREFIXES)).hasMessageContaining("100000 digits");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            ROUND(1e20) = 1e20 && ROUND(-1e300) = -1e300 && ROUND(xsd:float(1e20)) = xsd:float(1e20)
            ROUND(2.5e0) = 3 && ROUND(-2.5e0) = -2 && ROUND(0.49999999999999994e0) = 0 && ROUND(-2.5) = -2
            ROUND(4503599627370497e0) = 4503599627370497e0 && DATATYPE(ROUND(xsd:float(1.5))) = xsd:float
            STR(ROUND(0e0/0)) = 'NaN' && ROUND(1e0/0) = 1e0/0 && <http://www.w3.org/2005/xpath-functions\\u0023round>(1e0/0) > 0
            1/ROUND(-0.4e0) < 0 && ROUND(-0.4e0) = 0 && ROUND(-0.4e0) >= 0 && -0e0 IN (0) && !(-0e0 < 0)
            !(0e0/0 > 1) && !(0e0/0 >= 0e0/0) && 0e0/0 != 0e0/0 && 0e0/0 NOT IN (xsd:float('NaN'))
            !xsd:boolean(0e0/0) && !xsd:boolean(-0e0) && xsd:boolean(2) && xsd:boolean('true')
            '17:00:00-08:00'^^xsd:time > '09:00:00-05:00'^^xsd:time && '08:00:00+09:00'^^xsd:time NOT IN ('17:00:00-06:00'^^xsd:time)
            xsd:float(0.1) = 0.1 && xsd:float(0.1) != 0.1e0
            SUBSTR('abc', 2, 2147483647) = 'bc' && SUBSTR('abc', 4294967297) = '' && SUBSTR('abc', -5) = 'abc'
            SUBSTR('abc', 0e0/0) = '' && SUBSTR('12345', 1.5, 2.6) = '234' && SUBSTR('a😀c'@en, 2, 1) = '😀'@en
            """)
    void functionsFollowTheStandardWhereJenaDoesNot(String truth) {
        assertThat(column("SELECT (" + truth + " AS ?x) {}")).containsExactly(SSE.parseNode("true"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            GROUP_CONCAT(DISTINCT ?v)                # # ''
            GROUP_CONCAT(?v)                         # # ''
            GROUP_CONCAT(DISTINCT ?v; SEPARATOR='-') # 1 2 1 # '1-2'
            GROUP_CONCAT(?v; SEPARATOR='(distinct ') # 1 1 # '1(distinct 1'
            COUNT(DISTINCT ?v)                       # 1 01 1 UNDEF # 2
            COUNT(DISTINCT *)                        # 1 01 1 UNDEF # 3
            SUM(DISTINCT ?v)                         # 1 2 1 # 3
            AVG(?v)                                  # # 0
            SUM(?v) = 1                              # 1e100 1e0 -1e100 # true
            SUM(?v) = 0.1 + 0.2e0                    # 0.1 0.2e0 # true
            STR(SUM(?v))                             # 1 'INF'^^xsd:double # 'INF'
            COALESCE(SUM(?v), MIN(?v))               # 1 'a' # 'a'
            MAX(?v)                                  # '11:00:00'^^xsd:time '12:00:00+05:00'^^xsd:time # '11:00:00'^^xsd:time
            <http://jena.apache.org/ARQ/function/aggregate\\u0023var_pop>(DISTINCT ?v) = 1 # 1 3 3 # true
            """)
    void aggregatesFollowTheStandard(String call, String values, String result) {
        assertThat(column("SELECT (" + call + " AS ?x) { VALUES ?v { " + Strings.nullToEmpty(values) + " } }"))
                .containsExactly(SSE.parseNode(result));
    }

    @Test
    void equalValuesLeaveTheOrderToTheNextKey() {
        assertThat(column("SELECT ?x { VALUES (?v ?x) { (1.0 1) (01 3) (1 2) (1e0 0) } } ORDER BY ?v ?x"))
                .map(Node::getLiteralLexicalForm)
                .containsExactly("0", "1", "2", "3");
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
            public Iterator<Match> find(Node graph, List<Triple> patterns, Demand demand) {
                event.run();
                return super.find(graph, patterns, demand);
            }
        };
    }

    private List<Node> column(String text) {
        Result.Rows rows = (Result.Rows) Sparql.run(Sparql.parse(text, PREFIXES), new MemorySource(data));
        return Lists.transform(rows.rows(), row -> row.get("x"));
    }
}
