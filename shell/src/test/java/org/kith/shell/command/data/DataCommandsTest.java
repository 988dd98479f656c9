package org.kith.shell.command.data;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.kith.shell.ShellTest.shell;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.shell.Run;

class DataCommandsTest {
    private static final Path SAMPLES = Run.ROOT.resolve("samples/*.ttl");

    @TempDir
    Path folder;

    private static List<String> column(JsonObject result, String variable) {
        return result.getAsJsonObject("results").getAsJsonArray("bindings").asList().stream()
                .map(row -> row.getAsJsonObject()
                        .getAsJsonObject(variable)
                        .get("value")
                        .getAsString())
                .toList();
    }

    @Test
    void aLoadAtLaunchPrintsNoObjectAndTeachesItsPrefixes() {
        Run run = shell("""
                SELECT ?name {
                  ?moon space:orbits dbr:Jupiter ; rdfs:label ?name ; space:radiusKm ?km
                }
                ORDER BY DESC(?km)
                LIMIT 2
                nodes""", "--json", "--load", SAMPLES);
        assertThat(run.replies()).hasSize(2);
        assertThat(column(run.result(0), "name")).containsExactly("Ganymede", "Callisto");
        assertThat(run.replies().get(0).getAsJsonObject("cost").get("messages").getAsInt())
                .isPositive();
        assertThat(run.result(1).getAsJsonArray("nodes"))
                .anyMatch(node -> node.getAsJsonObject().get("entries").getAsInt() > 0);
        assertThat(run.err()).contains("from 4 files into 4 knowledge bases");
    }

    @Test
    void termsComeBackAsSparqlJsonAndAsTurtle() throws IOException {
        Path file = Files.writeString(folder.resolve("my terms.ttl"), """
                @prefix ex: <http://example.org/> .
                <s> ex:a 01 ; ex:b "é\\u001B"@fr ; ex:c [] ; ex:d "2020"^^<http://www.w3.org/2001/XMLSchema#gYear> .
                """);
        String script = "load '" + file + "' --base http://example.org/ --graph <urn:g>\n"
                + "SELECT ?a ?b ?c ?d ?unbound { GRAPH <urn:g> { ex:s ex:a ?a ; ex:b ?b ; ex:c ?c ; ex:d ?d } }\n"
                + "CONSTRUCT { ?s ex:a ?o } { GRAPH ?g { ?s ex:a ?o } }\nASK { ?s ?p ?o }";
        Run run = shell(script, "--json");
        assertThat(run.result(0).get("triples").getAsInt()).isEqualTo(4);
        assertThat(run.result(1)).isEqualTo(JsonParser.parseString("""
                {"head": {"vars": ["a", "b", "c", "d", "unbound"]}, "results": {"bindings": [{
                  "a": {"type": "literal", "value": "01", "datatype": "http://www.w3.org/2001/XMLSchema#integer"},
                  "b": {"type": "literal", "value": "é\\u001B", "xml:lang": "fr"},
                  "c": {"type": "bnode", "value": "b0"},
                  "d": {"type": "literal", "value": "2020", "datatype": "http://www.w3.org/2001/XMLSchema#gYear"}}]}}"""));
        assertThat(run.result(2).get("ntriples").getAsString())
                .startsWith("<http://example.org/s> <http://example.org/a> \"01\"^^");
        assertThat(run.result(3)).hasToString("{\"head\":{},\"boolean\":false}");
        assertThat(shell(script).out())
                .contains("01  \"é\\u001B\"@fr  _:b0  \"2020\"^^xsd:gYear", "1 row", "ex:s     ex:a");
    }

    @Test
    void aQueryComesFromAFileAndMayBeNarrowedToDomains() throws IOException {
        Path query =
                Files.writeString(folder.resolve("q.rq"), "SELECT (COUNT(*) AS ?n)\r\n{ ?s space:orbits ?o }", UTF_16);
        Run run = shell(
                "query -f '" + query + "'\nquery --domain dbo: -f '" + query + "'\n"
                        + "query --domain http://www.wikidata.org SELECT (COUNT(*) AS ?n)\n{ ?s space:orbits ?o }\nquery -f '"
                        + query + "'",
                "--json",
                "--load",
                SAMPLES);
        assertThat(IntStream.range(0, 4)
                        .mapToObj(i -> column(run.result(i), "n").get(0)))
                .containsExactly("20", "8", "12", "20");
    }

    @Test
    void refsWhereAndRouteFindATermByADeclaredPrefix() {
        Run run = shell(
                "PREFIX r: <http://dbpedia.org/resource/>\nrefs r:Mars\nwhere r:Sun\nroute r:Sun",
                "--json",
                "--load",
                SAMPLES);
        assertThat(run.result(1).get("references")).isEqualTo(JsonParser.parseString("""
                [{"usedInDomain": "http://schema.org", "roles": ["object"]},
                 {"usedInDomain": "http://www.wikidata.org", "roles": ["object"]}]"""));
        assertThat(run.result(2).getAsJsonArray("holdings")).hasSize(1);
        JsonObject held = run.result(2).getAsJsonArray("holdings").get(0).getAsJsonObject();
        assertThat(held.get("triples").getAsInt()).isEqualTo(8);
        assertThat(held.get("node")).isEqualTo(run.result(3).get("to"));
    }

    @Test
    void eachMistakeIsOneFailureThatNamesItsCause() throws IOException {
        Path broken = Files.writeString(folder.resolve("broken.nt"), "<urn:a> <urn:b> <urn:c> .\n<urn:a> oops\n");
        Run run = shell(
                "load '" + broken + "'\nSELECT * {\n ?s ?p }\nLIMIT 1\nINSERT DATA {\n<urn:a> <urn:b> }\n"
                        + "refs nope:a\nload '" + folder + "/*.ttl'\nASK { ?s ?p ?o }",
                "--json",
                "--keep-going");
        assertThat(run.status()).isOne();
        assertThat(run.replies()).hasSize(6);
        assertThat(run.err())
                .contains(
                        "broken.nt, line 2",
                        "the query, line 2, column 8",
                        "line 5: the update, line 2",
                        "nope: is unknown",
                        "none matches");
        assertThat(run.result(5).get("boolean").getAsBoolean()).isFalse();
    }

    @Test
    void theDemoGivesTheSameAnswerAfterACrash() {
        Run run = Run.kith("demo");
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out())
                .containsSubsequence(
                        "4 knowledge bases",
                        "Mars Express",
                        "3 rows",
                        "paths between dbr:Enceladus and dbr:Jupiter",
                        "2,000 of 2,000 delivered",
                        "killed n",
                        "Mars Express",
                        "3 rows")
                .doesNotContain("incomplete");
    }
}
