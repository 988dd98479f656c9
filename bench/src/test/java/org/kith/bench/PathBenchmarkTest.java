package org.kith.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PathBenchmarkTest {
    /** The run fails where the two differ, so this also holds the search to SPARQL's answer. */
    @Test
    void bothWaysCountTheSamePaths(@TempDir Path folder) throws IOException {
        Path data = Files.writeString(folder.resolve("data.ttl"), """
                <urn:a> <urn:p> <urn:a>, <urn:b>, <urn:c>; <urn:q> <urn:b>; <urn:name> 'x'; a <urn:T> .
                <urn:d> <urn:p> <urn:b>, <urn:c>; <urn:name> 'x'; a <urn:T> .
                <urn:b> <urn:p> <urn:c> .
                """);
        var output = new StringWriter();
        int status = Bench.commandLine()
                .setOut(new PrintWriter(output))
                .setErr(new PrintWriter(output, true))
                .execute(
                        "paths",
                        "--nodes",
                        "3",
                        "--transport",
                        "SIM",
                        "--pairs",
                        "4",
                        "--millis",
                        "1",
                        "--files",
                        data.toString());
        assertThat(status).as(output.toString()).isZero();
        assertThat(output.toString()).contains("Geometric mean", "k=6 --limit 20");
    }
}
