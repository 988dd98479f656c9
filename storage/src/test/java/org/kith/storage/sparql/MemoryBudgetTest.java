package org.kith.storage.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.DatasetGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.overlay.KithException;
import org.kith.storage.sparql.exec.Limits;
import org.kith.storage.sparql.row.MemoryBudget;

class MemoryBudgetTest {
    private static final PrefixMapping PREFIXES = PrefixMapping.Factory.create().setNsPrefix("", "urn:x:");
    private static final long BYTES = 1 << 20;

    private final MemoryBudget memory = MemoryBudget.of(BYTES);
    private final DatasetGraph data = Jena.dataset();

    /** A hundred things, each with a small number and a text of 20,000 characters. */
    MemoryBudgetTest() {
        String things = IntStream.range(0, 100)
                .mapToObj(i -> ":s# :n # ; :text '#%s' . :g { :s# :n # }"
                        .formatted("x".repeat(20_000))
                        .replace("#", "" + i))
                .collect(Collectors.joining("\n"));
        RDFParser.fromString("PREFIX : <urn:x:> " + things, Lang.TRIG)
                .checking(false)
                .parse(data);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT * { ?s :n ?a . ?t :n ?b }",
                "SELECT ?t { ?s :text ?t }",
                "SELECT ?s { ?s :text ?t } ORDER BY ?t",
                "SELECT (COUNT(DISTINCT ?t) AS ?n) { ?s :text ?t }",
                "SELECT (COUNT(DISTINCT *) AS ?n) { ?s :n ?a . ?t :n ?b }",
                "SELECT (SUM(DISTINCT ?a * 100 + ?b) AS ?n) { ?s :n ?a . ?t :n ?b }",
                "SELECT (STRLEN(GROUP_CONCAT(?t)) AS ?n) { ?s :text ?t }",
                "SELECT (STRLEN(MAX(?t)) AS ?n) { ?s :text ?t } GROUP BY ?s",
                "SELECT (STRLEN(SAMPLE(?t)) AS ?n) { ?s :text ?t } GROUP BY ?s",
                "SELECT (COUNT(*) AS ?n) { ?s :text ?t } GROUP BY ?t",
                "SELECT (COUNT(*) AS ?n) { SELECT DISTINCT ?t { ?s :text ?t } }",
                "SELECT (COUNT(*) AS ?n) { ?s :text+ ?t }",
                "SELECT (COUNT(*) AS ?n) FROM :g FROM <urn:x-arq:DefaultGraph> { ?s ?p ?o }",
                "CONSTRUCT WHERE { ?s :text ?t }",
                "DESCRIBE ?s { ?s :n ?a }",
                "ASK { :s1 :text ?a BIND(CONCAT(?a, ?a, ?a, ?a, ?a, ?a) AS ?b) BIND(CONCAT(?b, ?b, ?b, ?b, ?b) AS ?c) }"
            })
    void aQueryThatHoldsTooManyBytesIsRefusedAndFreesThem(String text) {
        assertThatThrownBy(() -> run(text)).isInstanceOf(KithException.class).hasMessageContaining("than the 1 MiB");
        assertThat(memory.available()).isEqualTo(BYTES);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            10000 # { ?s :n ?a . ?t :n ?b }
            100   # { ?s :n ?a ; :text ?t }
            3     # { SELECT ?t { ?s :text ?t } ORDER BY ?t LIMIT 3 }
            100   # { ?s :n ?a OPTIONAL { SELECT DISTINCT ?s ?t { ?s :text ?t } } }
            100   # { ?s :n ?a OPTIONAL { SELECT ?s (MAX(?t) AS ?last) { ?s :text ?t } GROUP BY ?s } }
            100   # { ?s :n ?a FILTER EXISTS { SELECT DISTINCT ?s ?t { ?s :text ?t } } }
            100   # { ?s :n ?a ; :text+ ?t }
            """)
    void rowsThatPassThroughOrAreHeldABlockAtATimeAreNotLimited(String count, String pattern) {
        var answer = (Result.Rows) run("SELECT (COUNT(*) AS ?n) " + pattern);
        assertThat(answer.rows().get(0).get("n").getLiteralLexicalForm()).isEqualTo(count);
        assertThat(memory.available()).isEqualTo(BYTES);
    }

    @Test
    void queriesThatRunTogetherShareOneBudget() {
        String text = "SELECT ?t { ?s :text ?t } LIMIT 15";
        try (MemoryBudget other = memory.part()) {
            other.take(BYTES / 2);
            assertThatThrownBy(() -> run(text)).hasMessageContaining("all running queries");
        }
        assertThat(((Result.Rows) run(text)).rows()).hasSize(15);
    }

    private Result run(String text) {
        return Sparql.run(Sparql.parse(text, PREFIXES), new MemorySource(data), new Limits(10, memory));
    }
}
