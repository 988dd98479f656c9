package org.kith.testbed.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kith.overlay.Progress;

class ExperimentRunnerTest {
    @TempDir
    Path folder;

    static Set<String> names() {
        return Experiments.titles().keySet();
    }

    @ParameterizedTest
    @MethodSource("names")
    void everyExperimentMeasuresAllItsFiguresAndWritesThemUp(String name) throws IOException {
        int nodes = name.equals("two-tier-clusters")
                ? 128
                : name.equals("churn") ? 64 : name.matches(".*failure|zone-.*|borders") ? 12 : 32;
        Size tiny = new Size(
                false,
                nodes,
                null,
                null,
                name.matches("churn|join-leave|zone-.*|borders") ? null : 100,
                null,
                List.of());
        Findings found = runner(Experiments.named(name, tiny), 1, folder, false)
                .run("test", Progress.NONE)
                .get(0);

        assertThat(found.gaps()).isEmpty();
        assertThat(found.summary().rows())
                .isNotEmpty()
                .allSatisfy(row -> assertThat(row).doesNotContain("-"));
        assertThat(Files.readAllLines(folder.resolve(name + ".csv")))
                .hasSize(1 + found.means().rows().size());
        assertThat(Files.readString(found.report()))
                .contains(Files.readString(folder.resolve(name + "-topology.svg")))
                .contains(Files.readString(folder.resolve(name + "-matrix.svg")))
                .doesNotContain("nothing measured", "NaN");
    }

    @Test
    void theJournalKeepsTheNamesOfTheFirstRelease() throws IOException {
        Experiment schemes = Experiments.named("schemes", new Size(false, 24, 3, null, 100, null, List.of()));
        runner(schemes, 1, folder, false).run("test", Progress.NONE);

        assertThat(Files.readString(folder.resolve(RunJournal.FILE)))
                .contains("\"run\":\"Survey[messages=100] ", "\"run\":\"Portrayal[] ", "\"portrait\":");
    }

    @Test
    void anInterruptedRunKeepsItsResultsAndResumesToTheSameBytes() throws IOException {
        Experiment schemes = Experiments.named("schemes", new Size(false, 24, 3, null, 100, null, List.of()));
        Path whole = folder.resolve("whole");
        Path broken = folder.resolve("broken");
        runner(schemes, 2, whole, false).run("test", Progress.NONE);

        Progress interrupting = (stage, done, total) -> {
            if (stage.startsWith("schemes 4/9")) {
                Thread.currentThread().interrupt();
            }
        };
        assertThatThrownBy(() -> runner(schemes, 2, broken, false).run("test", interrupting))
                .isInstanceOf(CancellationException.class);
        assertThat(Files.readAllLines(broken.resolve("schemes-runs.csv"))).hasSize(3);
        assertThat(broken.resolve("schemes.html")).content().contains("Only 2 of 8 runs");

        Files.writeString(broken.resolve(RunJournal.FILE), "{\"run\":\"cut sho", StandardOpenOption.APPEND);
        assertThat(runner(schemes, 2, broken, false).runsLeft()).isEqualTo(9);
        ExperimentRunner resumed = runner(schemes, 2, broken, true);
        assertThat(resumed.runsLeft()).isEqualTo(6);
        resumed.run("test", Progress.NONE);
        assertThat(runner(schemes, 2, broken, true).runsLeft()).isZero();
        for (String file : List.of("schemes.html", "schemes.csv", "schemes-runs.csv")) {
            assertThat(broken.resolve(file)).hasSameBinaryContentAs(whole.resolve(file));
        }
    }

    @Test
    void experimentsShareTheirRunsAndGetAnIndex() {
        Size tiny = new Size(false, 12, 2, null, 20, null, List.of());
        Experiment scaling = Experiments.named("scaling", tiny);
        ExperimentRunner both =
                new ExperimentRunner(List.of(scaling, Experiments.named("geodesic", tiny)), 1, 1, folder, false);
        assertThat(both.runsLeft()).isEqualTo(runner(scaling, 1, folder, false).runsLeft());
        both.run("test", Progress.NONE);
        assertThat(folder.resolve("index.html")).content().contains("./scaling.html", "./geodesic.html");
    }

    private static ExperimentRunner runner(Experiment experiment, int repeats, Path out, boolean resume) {
        return new ExperimentRunner(List.of(experiment), 1, repeats, out, resume);
    }
}
