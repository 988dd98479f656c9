package org.kith.shell;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.collect.ObjectArrays;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

public class ShellTest {
    @TempDir
    Path folder;

    public static Run shell(String input, Object... flags) {
        Object[] testbed = {"shell", "--nodes", 24, "--domains", 3, "--transport", "sim"};
        return Run.piped(input, ObjectArrays.concat(testbed, flags, Object.class));
    }

    private static List<String> field(Run run, String name) {
        return run.replies().stream()
                .map(reply -> reply.get(name).getAsString())
                .toList();
    }

    @Test
    void eachCommandPrintsOneObjectAndExitEndsTheRun() {
        Run run = shell("# a comment\nnodes\n\nuse --random\nhelp\nhops --help\nexit\nnodes", "--json");
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(field(run, "command")).containsExactly("nodes", "use", "help", "hops", "exit");
        assertThat(run.result(0).getAsJsonArray("nodes")).hasSize(24);
        assertThat(run.err()).contains("24 nodes in 3 domains on sim");
    }

    @Test
    void theFirstFailureEndsAScriptUnlessItIsToKeepGoing() throws IOException {
        Path script = Files.writeString(folder.resolve("run.kith"), "use n1\r\nuse n99\r\nnodez\r\nuse n2", UTF_16);
        Run stopped = shell("", "--json", script);
        assertThat(stopped.status()).isOne();
        assertThat(field(stopped, "ok")).containsExactly("true", "false");
        assertThat(stopped.err()).contains("run.kith, line 2: there is no node n99");

        Run going = shell("", "--json", "--keep-going", script);
        assertThat(going.status()).isOne();
        assertThat(field(going, "ok")).containsExactly("true", "false", "false", "true");
        assertThat(going.err()).contains("line 3: unknown command 'nodez'; did you mean nodes?");
    }

    @Test
    void wrongUsageExitsWithTwo() {
        for (String command : List.of("use", "hops --mesages 5", "hops --messages 0", "help me", "use 'n1")) {
            assertThat(shell("", "-c", command).status()).as(command).isEqualTo(2);
        }
    }

    @Test
    void flagsDoNotLingerFromOneCommandToTheNext() {
        Run run = shell("ignored", "--json", "-c", "hops --messages 10", "-c", "hops -h", "-c", "hops");
        assertThat(run.result(0).get("sent").getAsInt()).isEqualTo(10);
        assertThat(run.result(2).get("sent").getAsInt()).isEqualTo(2000);
        assertThat(run.replies()).hasSize(3);
    }

    @Test
    void aRouteNamesEachHopAndTheTableThatChoseIt() {
        Run run = shell("use n3\nroute n20", "--json", "--near", 0);
        JsonArray hops = run.result(1).getAsJsonArray("hops");
        assertThat(run.result(1).get("from").getAsString()).isEqualTo("n3");
        assertThat(hops.get(hops.size() - 1).getAsJsonObject().get("node").getAsString())
                .isEqualTo("n20");
        assertThat(hops)
                .allSatisfy(hop -> assertThat(hop.getAsJsonObject().get("table").getAsString())
                        .isIn("leaf set", "far table"));
        assertThat(run.replies().get(1).getAsJsonObject("cost").get("hops").getAsInt())
                .isEqualTo(hops.size());
    }

    @Test
    void hopsWritesAsCsvWhatItReports() throws IOException {
        Path csv = folder.resolve("hops.csv");
        Path topology = Run.ROOT.resolve("topologies/top-down-64.brite");
        JsonObject result = Run.kith(
                        "hops", "--topology", topology, "--transport", "sim", "--messages", 400, "--csv", csv, "--json")
                .result(0);
        assertThat(result.get("domains").getAsInt()).isEqualTo(4);
        assertThat(result.get("delivered").getAsInt()).isEqualTo(400);
        List<String> lines = Files.readAllLines(csv);
        assertThat(lines.get(0)).isEqualTo("hops,any,sameDomain,crossDomain");
        int hopsToAny = lines.stream()
                .skip(1)
                .map(Splitter.on(',')::splitToList)
                .mapToInt(row -> Integer.parseInt(row.get(0)) * Integer.parseInt(row.get(1)))
                .sum();
        assertThat(hopsToAny / 200.0)
                .isEqualTo(result.getAsJsonObject("any").get("mean").getAsDouble());
    }

    @Test
    void aSeedFixesTheWholeOutputOfASimulation() {
        String script = "use --random\nroute n7\nhops --messages 200";
        String first = shell(script, "--seed", 5).out();
        assertThat(first).contains("same domain", "█", "cost: ");
        assertThat(shell(script, "--seed", 5).out()).isEqualTo(first);
        assertThat(shell(script, "--seed", 6).out()).isNotEqualTo(first);
    }

    @Test
    void aLaunchThatFailsPrintsOneFailure() {
        Run run = Run.kith("shell", "--nodes", 2, "--domains", 3, "--json", "-c", "nodes");
        assertThat(run.status()).isNotZero();
        assertThat(field(run, "error")).singleElement().asString().contains("--domains");
    }
}
