package org.kith.storage.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.jena.query.Query;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.shared.PrefixMapping;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueryWarningsTest {
    private static final PrefixMapping PREFIXES =
            PrefixMapping.Factory.create().setNsPrefixes(PrefixMapping.Standard).setNsPrefix("", "urn:x:");

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            SELECT * { ?s ?p ?o FILTER(xsd:interger(?o)) }         # there is no function <http://www.w3.org/2001/XMLSchema
            SELECT (SUM(:f(?o)) AS ?n) { ?s ?p ?o }                # there is no function <urn:x:f>
            ASK { ?s ?p ?o FILTER NOT EXISTS { FILTER(:f(1)) } }   # there is no function <urn:x:f>
            SELECT * FROM :h { ?s ?p ?o }                          # there is no graph <urn:x:h>
            SELECT * FROM :g FROM :h { ?s ?p ?o }                  # there is no graph <urn:x:h>
            SELECT * { GRAPH :h { ?s ?p ?o } }                     # there is no graph <urn:x:h>
            SELECT * FROM :g { GRAPH ?g { ?s ?p ?o } }             # only the named graphs that FROM NAMED lists
            SELECT * FROM NAMED :g { ?s ?p ?o }                    # an empty default graph
            SELECT * { ?s :named ?o }                              # but does in named graphs
            SELECT * { ?s :plain ?o ; :named+ ?n }                 # but does in named graphs
            SELECT (COUNT(*) AS ?n) { ?s :named ?o }               # but does in named graphs
            ASK { ?s :named ?o }                                   # but does in named graphs
            CONSTRUCT WHERE { ?s :named ?o }                       # but does in named graphs
            """)
    void aProbableSlipIsNamed(String text, String warning) {
        assertThat(warnings(text, source(":a :plain 1 . :g { :a :named 2 }")))
                .singleElement()
                .asString()
                .contains(warning);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT * { ?s :absent ?o }",
                "SELECT * { ?s :plain ?o FILTER(xsd:integer(?o) > 1) }",
                "SELECT * { GRAPH :g { ?s :named 3 } }",
                "SELECT * FROM <urn:x-arq:UnionGraph> { ?s :named 3 }",
                "SELECT * { ?s :plain ?o OPTIONAL { ?s :named ?n } }"
            })
    void anAnswerThatIsRightlyEmptyOrNotEmptyHasNoWarning(String text) {
        assertThat(warnings(text, source(":a :plain 1 . :g { :a :named 2 }"))).isEmpty();
    }

    @Test
    void graphWithoutNamedGraphsIsNamed() {
        assertThat(warnings("SELECT * { GRAPH ?g { ?s ?p ?o } }", source(":a :plain 1 .")))
                .singleElement()
                .asString()
                .contains("there are no named graphs");
    }

    @Test
    void anAnswerWithRowsCostsNoCall() {
        MemorySource source = source(":a :plain 1 . :g { :a :named 2 }");
        assertThat(QueryWarnings.of(Sparql.parse("ASK { ?s :plain ?o }", PREFIXES), false, source))
                .isEmpty();
        assertThat(source.calls).isZero();
    }

    @Test
    void anUnknownFunctionInAnUpdateIsNamed() {
        assertThat(QueryWarnings.of(
                        Sparql.parseUpdate("DELETE { ?s ?p ?o } WHERE { ?s ?p ?o FILTER(:f(?o)) }", PREFIXES)))
                .singleElement()
                .asString()
                .contains("<urn:x:f>");
    }

    private static MemorySource source(String trig) {
        return new MemorySource(RDFParser.fromString("PREFIX : <urn:x:> " + trig, Lang.TRIG)
                .checking(false)
                .toDatasetGraph());
    }

    private static List<String> warnings(String text, MemorySource source) {
        Query query = Sparql.parse(text, PREFIXES);
        return QueryWarnings.of(query, QueryWarnings.isEmpty(query, Sparql.run(query, source)), source);
    }
}
