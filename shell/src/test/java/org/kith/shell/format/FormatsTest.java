package org.kith.shell.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Streams;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.ResultSet;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.ResultSetMgr;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.resultset.RDFInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.shell.Run;

class FormatsTest {
    private static final String DATA = """
            @prefix x: <http://x.example/> .
            x:a x:v "=1+1", -5, "-5", "a,\\"b\\"\\n\\tc"@en, 01, "\\u001B[2J" .
            """;
    private static final String VALUES = "SELECT ?v ?none { ?s ?p ?v } ORDER BY STR(?v) DATATYPE(?v)";

    @TempDir
    Path folder;

    /** The data comes from standard input. */
    private static Run shell(Object... more) {
        return Run.piped(
                DATA,
                Stream.concat(Stream.of("shell", "--nodes", 2, "--transport", "sim", "-c", "load -"), Stream.of(more))
                        .toArray());
    }

    private Path saved(String name, String query) {
        Path file = folder.resolve(name);
        Run run = shell("-c", "query --out " + file + " " + query);
        assertThat(run.out()).as(run.err()).contains("wrote ");
        return file;
    }

    @Test
    void csvKeepsNumbersAndDisarmsFormulas() {
        assertThat(saved("a.csv", VALUES))
                .content(UTF_8)
                .isEqualTo("v,none\r\n\033[2J,\r\n-5,\r\n'-5,\r\n01,\r\n'=1+1,\r\n\"a,\"\"b\"\"\n\tc\",\r\n");
    }

    @Test
    void tsvJsonAndTurtleReadBackExactly() throws IOException {
        Graph graph = RDFParser.fromString(DATA, Lang.TURTLE).toGraph();
        List<Node> values = graph.stream().map(Triple::getObject).toList();
        Path tsv = saved("a.tsv", VALUES);
        assertThat(tsv).content(UTF_8).doesNotContain("\"=");
        for (ResultSet rows : List.of(
                ResultSetMgr.read(new ByteArrayInputStream(Files.readAllBytes(tsv)), ResultSetLang.RS_TSV),
                ResultSetMgr.read(saved("a.srj", VALUES).toString()),
                RDFInput.fromRDF(RDFDataMgr.loadModel(saved("rows.ttl", VALUES).toString())))) {
            assertThat(Streams.stream(rows).map(row -> row.get("v").asNode()))
                    .containsExactlyInAnyOrderElementsOf(values);
        }
        Path turtle = saved("a.ttl", "CONSTRUCT WHERE { ?s ?p ?o }");
        assertThat(turtle).content(UTF_8).contains("x:a").doesNotContain("foaf");
        assertThat(RDFParser.source(turtle).toGraph().stream())
                .containsExactlyInAnyOrderElementsOf(graph.stream().toList());
    }

    @Test
    void standardOutputHoldsNothingButTheDocuments() {
        Run run = shell("--format", "csv", "-c", "ASK {}", "-c", "query --format tsv CONSTRUCT WHERE { ?s ?p -5 }");
        assertThat(run.out())
                .isEqualTo(
                        "boolean\r\ntrue\r\n?subject\t?predicate\t?object\n<http://x.example/a>\t<http://x.example/v>\t-5\n");
        assertThat(run.err()).contains("loaded 6 triples", "cost: ");
    }

    @Test
    void aFailedQueryLeavesTheFileAsItWas() throws IOException {
        Path file = Files.writeString(folder.resolve("kept.csv"), "before");
        assertThat(shell("-c", "query --out " + file + " SELECT ?x { ?x }").status())
                .isEqualTo(1);
        assertThat(file).hasContent("before");
    }

    @Test
    void standardInputIsReadOnceAndNotWhileItHoldsTheCommands() {
        assertThat(shell("-c", "load -").err()).contains("an earlier load has read it");
        assertThat(Run.piped("load -\n", "shell", "--nodes", 1).err()).contains("pass them with -c");
        assertThat(Run.piped("<urn:x:s> <urn:x:p> .", "shell", "--nodes", 1, "-c", "load -")
                        .err())
                .contains("standard input, line 1");
    }
}
