package org.kith.shell.command.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kith.shell.ShellTest.shell;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.shell.Run;

class ChangeCommandsTest {
    @TempDir
    Path folder;

    private static int rows(JsonObject result) {
        return result.getAsJsonObject("results").getAsJsonArray("bindings").size();
    }

    @Test
    void anUpdateChangesItsOwnKnowledgeBaseAndWarnsOfWhatOthersKeep() {
        Run run = shell("""
                PREFIX ex: <http://example.org/>
                INSERT DATA { ex:a ex:p 1, 2 }
                use n1
                INSERT DATA { ex:a ex:p 2, 3 }
                DELETE { ?s ex:p ?o }
                INSERT { ?s ex:q ?o }
                WHERE { ?s ex:p ?o }
                kb
                unload n0
                SELECT * { ?s ?p ?o }
                unload
                nodes""", "--json");
        assertThat(run.result(3)).hasToString("{\"inserted\":3,\"deleted\":2,\"keptByOthers\":2}");
        assertThat(run.replies().get(3).get("warnings").toString()).contains("still publish 2 triples");
        assertThat(run.result(4).getAsJsonArray("knowledgeBases"))
                .extracting(base -> base.getAsJsonObject().get("triples").getAsInt())
                .containsExactly(2, 3);
        assertThat(run.result(5)).hasToString("{\"node\":\"n0\",\"triples\":2}");
        assertThat(rows(run.result(6))).isEqualTo(3);
        assertThat(run.result(8).getAsJsonArray("nodes"))
                .allMatch(node -> node.getAsJsonObject().get("entries").getAsInt() == 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"nq", "trig", "nt", "ttl"})
    void whatIsExportedLoadsAsTheSameTerms(String ending) {
        String graph =
                ending.equals("nq") || ending.equals("trig") ? "GRAPH <urn:ex:g> { <urn:ex:a> <urn:ex:p> 1 }" : "";
        String file = "'" + folder.resolve("my base." + ending) + "'";
        String all = "SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } } ORDER BY ?o ?g\n";
        Run run = shell(
                "INSERT DATA { <urn:ex:a> <urn:ex:p> 01, 1.50, 1e0, 'é\\n\"'@fr, _:b . _:b <urn:ex:p> '' " + graph
                        + " }\n" + all + "export " + file + "\nunload\nload " + file + "\n" + all,
                "--json");
        assertThat(run.result(2).get("triples")).isEqualTo(run.result(0).get("inserted"));
        assertThat(run.result(5)).isEqualTo(run.result(1));
    }

    @Test
    void whatWouldLoseDataOrBeIgnoredIsRefused() {
        Run run = shell(
                "INSERT DATA { GRAPH <urn:ex:g> { <urn:ex:a> <urn:ex:p> 1 } }\nexport '" + folder.resolve("a.ttl")
                        + "'\nexport '" + folder.resolve("a.xyz")
                        + "'\nquery --union CLEAR ALL\nexplain CLEAR ALL\nunload nobody\n"
                        + "LOAD <urn:ex:file>\nquery --time-limit 0 ASK {}\nkb",
                "--keep-going");
        assertThat(run.err())
                .contains(
                        "cannot hold named graphs",
                        "names no syntax",
                        "are for queries",
                        "explain takes a query",
                        "there is no node nobody",
                        "LOAD is refused",
                        "at least 1 second");
        assertThat(run.out()).contains("1 triple in 1 knowledge base");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void unionAndInferenceHoldOnlyForTheQueryThatAsks() {
        Run run = shell("""
                INSERT DATA { dbo:Moon rdfs:subClassOf dbo:Body GRAPH <urn:ex:g> { dbr:Io a dbo:Moon } }
                query --union SELECT * { ?s a ?c }
                query --union --infer rdfs
                  SELECT * { ?s a ?c }
                query --infer rdfs --union SELECT * { ?s a dbo:Body }
                query --union SELECT * { ?s a dbo:Body }
                query SELECT * { ?s a ?c }""", "--json");
        assertThat(IntStream.rangeClosed(1, 5).map(i -> rows(run.result(i)))).containsExactly(1, 2, 1, 0, 0);
    }

    @Test
    void explainAccountsForEveryMessage() {
        String script = "explain SELECT ?name {\n ?moon rdfs:label ?name ; space:orbits dbr:Jupiter }\nLIMIT 2";
        Path samples = Run.ROOT.resolve("samples/*.ttl");
        Run run = shell(script, "--json", "--load", samples);
        assertThat(run.result(0).get("rows").getAsInt()).isEqualTo(2);
        assertThat(run.result(0).getAsJsonArray("steps").asList().stream()
                        .mapToInt(step -> step.getAsJsonObject().get("messages").getAsInt())
                        .sum())
                .isPositive()
                .isEqualTo(run.replies()
                        .get(0)
                        .getAsJsonObject("cost")
                        .get("messages")
                        .getAsInt());
        assertThat(shell(script, "--load", samples).out())
                .containsSubsequence(
                        "slice LIMIT 2",
                        "match ?moon space:orbits dbr:Jupiter",
                        "match ?moon rdfs:label ?name",
                        "references lead to",
                        "? * *",
                        "2 rows in 3 steps");
    }
}
