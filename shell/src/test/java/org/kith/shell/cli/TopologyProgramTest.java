package org.kith.shell.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.shell.Kith;
import org.kith.shell.Run;

class TopologyProgramTest {
    @TempDir
    Path folder;

    private Path twoIslands() throws IOException {
        return Files.writeString(folder.resolve("two islands.brite"), """
                Nodes: ( 3 )
                4 0 0 1 1 0 RT_NODE
                5 0 1 1 1 1 RT_NODE
                6 0 2 0 0 -1 RT_NODE
                Edges: ( 9 )
                0 4 5 1.0 2.5 10.0 0 1 E_RT U
                """);
    }

    @Test
    void infoPrintsOneEnvelopeWithItsWarnings() throws IOException {
        Path file = twoIslands();
        JsonObject reply = Iterables.getOnlyElement(
                Run.kith("topology", "info", file, "--json").replies());
        assertThat(reply.remove("warnings").toString()).contains("line 5: announces 9 edges but lists 1");
        assertThat(reply).isEqualTo(JsonParser.parseString("""
                {"command": "topology info", "ok": true, "complete": true, "error": null,
                 "result": {"nodes": 3, "edges": 1, "ases": 2, "components": 2},
                 "cost": {"hops": 0, "messages": 0, "bytes": 0, "millis": 0}}"""));
    }

    @Test
    void delayIsNullWhereNoPathLeadsAndAnErrorForAnUnknownId() throws IOException {
        Path file = twoIslands();
        assertThat(Run.kith("topology", "delay", file, 5, 4).out()).isEqualToIgnoringNewLines("2.500000 ms");
        assertThat(Run.kith("topology", "delay", file, 4, 6, "--json").result(0))
                .hasToString("{\"delayMs\":null}");
        Run unknown = Run.kith("topology", "delay", file, 4, 0);
        assertThat(unknown.status()).isOne();
        assertThat(unknown.err()).contains("has no node 0", "between 4 and 6");
    }

    @Test
    void aFailureHasAStackTraceOnlyWithDebug() {
        Path absent = folder.resolve("absent.brite");
        Run plain = Run.kith("topology", "info", absent, "--json");
        assertThat(plain.status()).isOne();
        assertThat(plain.err()).contains("absent.brite: no such file").doesNotContain("at org.kith");
        assertThat(plain.replies().get(0).get("error").getAsString()).contains("absent.brite");
        assertThat(Run.kith("topology", "info", absent, "--debug").err()).contains("at org.kith");
    }

    @Test
    void wrongUsageExitsWithTwoAndStillPrintsJson() {
        Run run = Run.kith("topology", "generate", "--nodes", "many", "--json");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.replies().get(0).get("error").getAsString()).contains("--nodes", "'many' is not a whole number");
        assertThat(Run.kith("topolgy").err()).contains("did you mean", "topology");
        assertThat(Run.kith().status()).isEqualTo(2);
    }

    @Test
    void eachShippedTopologyIsWhatItsCommandWrites() throws IOException {
        Path shipped = Run.ROOT.resolve("topologies");
        List<Path> made = new ArrayList<>();
        for (String line : Files.readAllLines(shipped.resolve("README.md"))) {
            if (line.startsWith("    ./kith ")) {
                List<String> words = Splitter.on(' ').splitToList(line.strip());
                Path file = Run.ROOT.resolve(words.get(words.size() - 1));
                Run run = Run.kith(words.subList(1, words.indexOf("--out")).toArray());
                assertThat(run.out().lines().toList().equals(Files.readAllLines(file)))
                        .as(line)
                        .isTrue();
                made.add(file);
            }
        }
        try (Stream<Path> files = Files.list(shipped)) {
            assertThat(files.filter(file -> file.toString().endsWith(".brite")))
                    .isNotEmpty()
                    .containsExactlyInAnyOrderElementsOf(made);
        }
    }

    @Test
    void helpVersionAndTopologyNeverStartJena() throws IOException, InterruptedException {
        String info = "topology info " + Run.ROOT.resolve("topologies/waxman-16.brite");
        for (String args : List.of("--help", "--version", info)) {
            List<String> command = new ArrayList<>(List.of(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-verbose:class",
                    "-cp",
                    System.getProperty("java.class.path"),
                    Kith.class.getName()));
            Splitter.on(' ').limit(3).split(args).forEach(command::add);
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            String loaded = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.waitFor()).as(args).isZero();
            assertThat(loaded.lines()).anyMatch(line -> line.contains("picocli.CommandLine"));
            assertThat(loaded.lines().filter(line -> line.contains("JenaSystem")))
                    .isEmpty();
        }
    }
}
