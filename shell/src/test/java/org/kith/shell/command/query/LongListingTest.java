package org.kith.shell.command.query;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.shell.Run;
import org.kith.shell.Serving;

/** Listings from a clique of 14, which has 12!/(13 - n)! paths of n edges between any two. */
class LongListingTest {
    private static final int UP_TO_FIVE = 1 + 12 + 132 + 1320 + 11_880;
    private static final String PATHS = "paths <urn:n0> <urn:n1> --limit 5000000 -k ";

    @TempDir
    Path folder;

    private String load = "";

    @BeforeEach
    void writeTheClique() throws IOException {
        List<String> triples = new ArrayList<>();
        for (int a = 0; a < 14; a++) {
            for (int b = 0; b < a; b++) {
                triples.add("<urn:n" + a + "> <urn:e> <urn:n" + b + "> .");
            }
        }
        load = "load " + Files.write(folder.resolve("clique.nt"), triples);
    }

    @Test
    void aConnectedShellGetsAllOfItAsJsonThroughFiltersInFilesAndInVariables() throws IOException {
        try (Serving node = Serving.node("127.0.0.1:0", "http://a.example", folder.resolve("node"))) {
            Run run = node.shell(
                    load,
                    PATHS + 4,
                    PATHS + "5 | grep -c '^5 '",
                    PATHS + "5 | head 2",
                    PATHS + "4 | tail 1",
                    PATHS + "4 > " + folder.resolve("paths.json"),
                    PATHS + "4 > " + folder.resolve("paths.csv"),
                    "x = " + PATHS + 4,
                    "cat x | wc",
                    "y = " + PATHS + "4 | grep -v '^1 ' | head 1400",
                    "cat y | wc");
            assertThat(run.status()).as(run.err()).isZero();
            assertThat(run.result(1).getAsJsonArray("paths").asList().stream()
                            .map(Object::toString)
                            .distinct())
                    .hasSize(1465);
            assertThat(run.result(2).get("count").getAsInt()).isEqualTo(11_880);
            assertThat(run.result(3).getAsJsonArray("lines")).hasSize(2);
            assertThat(run.result(4).get("lines").toString()).contains("1,465 paths between");
            assertThat(JsonParser.parseString(Files.readString(folder.resolve("paths.json")))
                            .getAsJsonObject()
                            .get("paths"))
                    .isEqualTo(run.result(7).get("paths"));
            assertThat(Files.readAllLines(folder.resolve("paths.csv"))).hasSize(1465 + 1);
            assertThat(run.result(8).get("count").getAsInt()).isEqualTo(1465 + 1);
            assertThat(run.result(10).get("count").getAsInt()).isEqualTo(1400);
        }
    }

    @Test
    void aSmallHeapCutsOnlyWhatHasToBeHeld() throws IOException, InterruptedException {
        Path script = Files.write(
                folder.resolve("script"),
                List.of(
                        load,
                        PATHS + "6 | grep n | wc",
                        PATHS + "5 > " + folder.resolve("paths.json"),
                        "x = " + PATHS + 6,
                        PATHS + "6 | tail 999999 | wc"));
        Path out = folder.resolve("out");
        String command =
                Run.JAVA.replace(" -cp ", " -Xmx96m -cp ") + " shell --nodes 1 --transport sim --json " + script;
        int status = new ProcessBuilder("sh", "-c", command)
                .redirectOutput(out.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start()
                .waitFor();
        var run = new Run(status, Files.readString(out), "");
        List<JsonObject> replies = run.replies();
        assertThat(replies)
                .map(reply -> reply.get("complete").getAsBoolean())
                .containsExactly(true, true, true, false, false);
        assertThat(run.result(1).get("count").getAsInt()).isEqualTo(UP_TO_FIVE + 95_040 + 1);
        assertThat(run.result(3).getAsJsonArray("paths")).hasSizeBetween(1000, UP_TO_FIVE);
        assertThat(replies.subList(3, 5))
                .allMatch(reply -> reply.get("warnings").toString().contains("fit in memory"));
        assertThat(status).isEqualTo(3);
    }

    @Test
    void relateCountsAllAndListsWhatFitsInItsMemory() {
        Run run = Run.piped(
                load + "\nrelate <urn:n0> <urn:n1> -k 6 --kind join --limit 5000000 --memory 1 | grep -c '^[0-9]  '"
                        + "\nrelate <urn:n0> <urn:n1> -k 6 --kind join --count",
                "shell",
                "--nodes",
                1,
                "--transport",
                "sim",
                "--json");
        JsonObject cut = run.replies().get(1);
        assertThat(cut.get("complete").getAsBoolean()).isFalse();
        assertThat(cut.get("warnings").toString()).contains("the list was cut at the memory limit of 1 MiB");
        assertThat(run.result(1).get("count").getAsLong())
                .isStrictlyBetween(
                        1000L,
                        run.result(2).getAsJsonObject("counts").get("join").getAsLong());
    }
}
