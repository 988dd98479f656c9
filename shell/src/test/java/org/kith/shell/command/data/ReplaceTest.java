package org.kith.shell.command.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kith.shell.ShellTest.shell;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.shell.Run;
import org.kith.shell.Serving;

class ReplaceTest {
    private static final String VALUES =
            "SELECT ?o { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } FILTER isLiteral(?o) } ORDER BY STR(?o)";

    @TempDir
    Path folder;

    @BeforeEach
    void writeFiles() throws IOException {
        String prefix = "PREFIX : <urn:ex:> ";
        Files.writeString(folder.resolve("old.trig"), prefix + ":a :p 'same', 01, [ :p 'old' ] . :g { :b :p 'gone' }");
        Files.writeString(folder.resolve("new.trig"), prefix + ":a :p 'same', 1, [ :p 'new' ] . :h { :b :p 'come' }");
        Files.writeString(folder.resolve("bad.trig"), prefix + ":a :p");
    }

    private String script(String... lines) {
        return String.join("\n", lines).replace("%", folder.toString());
    }

    private static List<String> values(JsonObject result) {
        return result.getAsJsonObject("results").getAsJsonArray("bindings").asList().stream()
                .map(row ->
                        row.getAsJsonObject().getAsJsonObject("o").get("value").getAsString())
                .toList();
    }

    private String replacing(String flags) {
        String load = "load " + flags;
        return script(
                load + " %/old.trig",
                load + " --replace %/new.trig %/bad.trig",
                VALUES,
                load + " --replace %/new.trig",
                VALUES,
                load + " --replace %/new.trig");
    }

    private static void assertReplaced(Run run) {
        assertThat(run.replies().get(1).toString()).contains("bad.trig, line 1", "nothing was loaded");
        assertThat(values(run.result(2))).containsExactly("01", "gone", "old", "same");
        assertThat(run.result(3).get("triples").getAsInt()).isEqualTo(5);
        assertThat(values(run.result(4))).containsExactly("1", "come", "new", "same");
        assertThat(run.result(5).toString()).contains("\"added\":0", "\"removed\":0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--keep-local", "--spread file", "--spread hash", "--spread community"})
    void theDataBecomesThatOfTheFilesUnlessOneIsBad(String flags) {
        assertReplaced(shell(replacing(flags), "--json", "--keep-going"));
    }

    @Test
    void aNodeIsReplacedOverConnect() {
        try (Serving node = Serving.node("127.0.0.1:0", "http://a.example", folder.resolve("data"))) {
            Run run = Run.piped(replacing(""), "shell", "--connect", node.address(), "--json", "--keep-going");
            assertReplaced(run);
            assertThat(run.result(3).toString()).contains("\"added\":4", "\"removed\":4");
        }
    }

    @Test
    void whatOtherNodesPublishStays() {
        Run run = shell(script(
                "load %/old.trig",
                "use n1", "INSERT DATA { <urn:ex:b> <urn:ex:p> 'mine' }", "load --replace %/new.trig", VALUES));
        assertThat(run.out())
                .contains("5 of them new; removed 1 triple", "old", "come")
                .doesNotContain("mine");
    }

    @Test
    void aSpreadWarnsOfNodesThatItCannotReach() {
        Run run = shell(script("kill n2", "settle", "load --replace --spread hash %/new.trig"));
        assertThat(run.err()).contains("nodes that are down stays: n2");
    }
}
