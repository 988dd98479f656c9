package org.kith.storage.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Query;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.DatasetGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoundTripsTest {
    private static final PrefixMapping PREFIXES = PrefixMapping.Factory.create().setNsPrefix("", "urn:x:");
    private static final DatasetGraph SMALL = items(50);
    private static final DatasetGraph LARGE = items(1000);

    /** Items with a name and a blank address, in a forest three deep, beside many more that no query is about. */
    private static DatasetGraph items(int count) {
        StringBuilder text = new StringBuilder("PREFIX : <urn:x:> :root :name 'root' .");
        for (int i = 0; i < count; i++) {
            text.append("""
                    :i# a :Item ; :name 'item #' ; :address [ :line 'line #' ] ; :in :box# . :box# :in :shelf# .
                    :shelf# :in :root . :g { :i# :note # } :other# :name 'a', 'b', 'c', 'd', 'e', 'f' .
                    """.replace("#", Integer.toString(i)));
        }
        DatasetGraph data = Jena.dataset();
        RDFParser.fromString(text.toString(), Lang.TRIG).checking(false).parse(data);
        return data;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            1 # SELECT * { ?s a :Item }
            4 # SELECT * { ?s :name ?n ; :address/:line ?l }
            3 # SELECT * { ?s a :Item OPTIONAL { ?s :name ?n FILTER(?n != 'item 3') } }
            4 # SELECT * { ?s a :Item OPTIONAL { ?s :address ?a OPTIONAL { ?a :line ?l } } }
            4 # SELECT * { ?s a :Item { ?s :name ?n } UNION { ?s :in ?b } }
            3 # SELECT * { ?s a :Item MINUS { ?s :in :box3 } }
            3 # SELECT * { ?s a :Item FILTER NOT EXISTS { ?s :name ?n FILTER(?n = 'item 3') } }
            4 # SELECT * { ?s a :Item FILTER EXISTS { ?s :in ?b FILTER NOT EXISTS { ?b :in :shelf3 } } }
            3 # SELECT * { ?s a :Item BIND(IF(EXISTS { ?s :in :box3 }, 1, 0) AS ?third) }
            4 # SELECT * { ?s a :Item GRAPH ?g { ?s :note ?n } }
            3 # SELECT * { ?s a :Item { SELECT ?s (COUNT(*) AS ?n) { ?s :name ?name } GROUP BY ?s } }
            5 # SELECT * { ?s a :Item ; :in+ ?container }
            5 # SELECT * { ?s :in* :root }
            4 # SELECT * { ?s :in+ ?container }
            7 # DESCRIBE ?s { ?s a :Item }
            """)
    void callsDoNotGrowWithTheRows(int calls, String text) {
        for (DatasetGraph data : List.of(SMALL, LARGE)) {
            assertThat(answered(text, data).calls).isLessThanOrEqualTo(calls);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT * { ?s :name ?n . ?s :in :box3 }",
                "SELECT * { ?s :name ?n OPTIONAL { ?s :in ?b } FILTER(?s IN (:i3, :i4)) }",
                "SELECT * { ?s :name ?n OPTIONAL { ?s :in ?b } } VALUES ?s { :i3 }",
                "SELECT * { ?s :name ?n { SELECT ?s { ?s a :Item } ORDER BY ?s LIMIT 0 } }",
                "SELECT * { ?s :in+ ?c . ?s :name 'item 3' }",
                "SELECT * { ?s :name ?n ; :absent ?x }",
                "SELECT * { :i3 :in ?a . ?b :in ?c . ?s :in ?d FILTER(?a = ?b && sameTerm(?d, ?c)) }",
                "ASK { :i3 :in+ ?c }",
                "ASK { :i3 :in* :box3 }",
                "ASK { ?s ?p ?o }"
            })
    void aSelectiveQueryFetchesLittle(String text) {
        assertThat(answered(text, LARGE).rowsReturned).isLessThan(10);
    }

    @Test
    void aLimitStopsEarly() {
        MemorySource source = new MemorySource(LARGE);
        Result result = Sparql.run(
                Sparql.parse("SELECT * { ?s a :Item ; :name ?n OPTIONAL { ?s :in ?b } } LIMIT 5", PREFIXES), source);
        assertThat(((Result.Rows) result).rows()).hasSize(5);
        assertThat(source.rowsReturned).isLessThan(200);
    }

    @Test
    void aLimitStopsAPathBetweenTwoVariablesEarly() {
        MemorySource source = new MemorySource(LARGE);
        Result result = Sparql.run(Sparql.parse("SELECT * { ?s :in* ?o } LIMIT 10", PREFIXES), source);
        assertThat(((Result.Rows) result).rows()).hasSize(10);
        assertThat(source.rowsReturned).isLessThan(500);
    }

    @Test
    void aPatternThatMostRowsWouldAskForIsFetchedWhole() {
        assertThat(answered("SELECT * { ?s a :Item ; :address ?a }", LARGE).patternsSent)
                .isEqualTo(2);
    }

    @Test
    void aVeryLongChainTakesFewCallsAndNoStack() {
        DatasetGraph chain = Jena.dataset();
        for (int i = 0; i < 20_000; i++) {
            chain.getDefaultGraph().add(iri("n" + i), iri("next"), iri("n" + (i + 1)));
        }
        MemorySource source = new MemorySource(chain);
        assertThat(Sparql.run(Sparql.parse("ASK { :n0 :next+ :n20000 }", PREFIXES), source))
                .isEqualTo(new Result.Truth(true));
        assertThat(source.calls).isLessThan(50);
    }

    private static Node iri(String name) {
        return NodeFactory.createURI("urn:x:" + name);
    }

    private static MemorySource answered(String text, DatasetGraph data) {
        MemorySource source = new MemorySource(data);
        Query query = Sparql.parse(text, PREFIXES);
        assertThat(Jena.same(query, Sparql.run(query, source), Jena.run(query, data, true)))
                .isTrue();
        return source;
    }
}
