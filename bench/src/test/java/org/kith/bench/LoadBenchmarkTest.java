package org.kith.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoadBenchmarkTest {
    private final StringWriter output = new StringWriter();

    private int run(String... arguments) {
        return Bench.commandLine()
                .setOut(new PrintWriter(output))
                .setErr(new PrintWriter(output, true))
                .execute(arguments);
    }

    @Test
    void copiesShareNoTripleAndEveryFigureIsReported(@TempDir Path folder) throws IOException {
        Path data = Files.writeString(folder.resolve("data.ttl"), "<urn:a> <urn:p> <urn:b> . <urn:b> <urn:q> 'B' .");
        int status = run("load", "--file", data.toString(), "--copies", "3", "--nodes", "4", "--runs", "1");
        assertThat(status).as(output.toString()).isZero();
        assertThat(output.toString())
                .containsPattern("\\| Triples +\\| +6 \\|")
                .containsPattern("\\| Disk, bytes a triple +\\| +[1-9]")
                .contains("Written", "Peak resident", "Opening", "Refilling", "times TDB2's load");
    }

    @Test
    void tooFewNodesToRefillAReplicaAreRefused() {
        assertThat(run("load", "--nodes", "3")).isEqualTo(1);
        assertThat(output.toString()).contains("--nodes must be above 3");
    }
}
