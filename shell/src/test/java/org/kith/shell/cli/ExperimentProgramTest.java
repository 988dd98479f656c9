package org.kith.shell.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.collect.ObjectArrays;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kith.shell.Run;

class ExperimentProgramTest {
    @TempDir
    Path folder;

    @Test
    void withoutANameItListsTheExperiments() {
        assertThat(Run.kith("experiment").out()).contains("scaling", "join-leave", "sweep");
    }

    @Test
    void aSweepFindsWhatHopsFindsWithTheSameFlags() {
        String flags = " --nodes 40 --domains 2 --no-delay --seed 7 --messages 200 --json";
        Run run = kith("experiment sweep --vary near 2 9 --by routing tuned segments --repeats 1" + flags, folder);
        JsonArray rows = run.result(0)
                .getAsJsonArray("experiments")
                .get(0)
                .getAsJsonObject()
                .getAsJsonArray("rows");
        JsonObject row = rows.get(2).getAsJsonObject();
        JsonObject hops = Run.kith((Object[]) ("hops --transport sim --near 2 --routing segments" + flags).split(" "))
                .result(0);

        assertThat(rows).hasSize(4);
        assertThat(row.get("routing").getAsString()).isEqualTo("segments");
        assertThat(row.get("hops_any").getAsDouble())
                .isEqualTo(hops.getAsJsonObject("any").get("mean").getAsDouble());
        assertThat(row.get("stretch").isJsonNull()).as("stretch without delays").isTrue();
        assertThat(run.err()).contains("5 runs to do, about");
        assertThat(folder.resolve("sweep-near-by-routing.html"))
                .content()
                .contains("--seed 7")
                .doesNotContain(folder.toString());
    }

    @Test
    void hopsTellsWhatMoreLongContactsCost() {
        Object[] few = Splitter.on(' ')
                .splitToList("hops --nodes 60 --domains 20 --transport sim --routing two-tier --long-contacts 1")
                .toArray();
        Object[] many = few.clone();
        many[many.length - 1] = "5";
        JsonObject small = Run.kith(ObjectArrays.concat(few, "--json")).result(0);
        JsonObject large = Run.kith(ObjectArrays.concat(many, "--json")).result(0);

        assertThat(large.get("stateBytesPerNode").getAsDouble())
                .isGreaterThan(small.get("stateBytesPerNode").getAsDouble() + 100);
        assertThat(Run.kith(few).out())
                .contains(Math.round(small.get("upkeepBytesPerNodeSecond").getAsDouble()) + " B/s");
    }

    @Test
    void aSweptFileNameStaysText() throws IOException {
        Path odd = Files.copy(Run.ROOT.resolve("topologies/waxman-16.brite"), folder.resolve("<i>a,b&.brite"));
        Run run = Run.kith("experiment", "sweep", "--vary", "topology", odd, "--messages", 20, "-o", folder);
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(folder.resolve("sweep-topology.html"))
                .content()
                .contains("&lt;i&gt;a,b&amp;")
                .doesNotContain("<i>");
        assertThat(folder.resolve("sweep-topology.csv")).content().contains("\"'" + odd + "\",3,");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    scalng                                                  | did you mean scaling?
                    ratios --nodes 10 --domains 11                          | --domains must be from 1 to
                    ratios --links 5                                        | --links must be at least 30
                    ratios --repeats 0                                      | --repeats must be from 1
                    ratios --routing chord                                  | has no use for --routing
                    ratios --vary near 1                                    | are for 'kith experiment sweep'
                    schemes --nodes 2000000000                              | MiB of heap
                    scaling --nodes 20 --domains 20                         | needs at least 2 nodes
                    two-tier-size --domains 4                               | has no use for --domains
                    two-tier-clusters --nodes 100                           | --nodes must be at least 128
                    random-failure --messages 20000                         | at one instant
                    sweep                                                   | say what to sweep
                    sweep --vary colour red                                 | is no testbed flag
                    sweep --vary nodes 10 ten                               | not a whole number
                    sweep --vary domains 4 40 --nodes 20                    | --domains must be from 1 to
                    sweep --vary near 1 2 --near 3                          | both swept and given
                    sweep --vary near 1 2 --by routing tuned chord          | --near is a setting of
                    sweep --vary near-distribution 1 1,2 --routing segments | an odd number of weights
                    """)
    void anImpossibleSettingIsRefusedBeforeAnythingIsWritten(String arguments, String reason) {
        Run run = kith("experiment " + arguments, folder.resolve("out"));
        assertThat(run.status()).isIn(1, 2);
        assertThat(run.err()).contains(reason);
        assertThat(folder).isEmptyDirectory();
    }

    private static Run kith(String words, Path out) {
        return Run.kith(Stream.concat(Stream.of(words.split(" ")), Stream.of("--out", out))
                .toArray());
    }
}
