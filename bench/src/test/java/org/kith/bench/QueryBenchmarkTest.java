package org.kith.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueryBenchmarkTest {
    @TempDir
    Path folder;

    private final StringWriter output = new StringWriter();

    private String write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private int run(String... arguments) {
        return Bench.commandLine()
                .setOut(new PrintWriter(output))
                .setErr(new PrintWriter(output, true))
                .execute(arguments);
    }

    @Test
    void allThreeStoresAnswerAndAFederationsRepeatsAreShown() throws IOException {
        String one = write("one.ttl", "<urn:a> <urn:knows> <urn:b> . <urn:b> <urn:name> 'B' .");
        String two = write("two.ttl", "<urn:b> <urn:name> 'B' .");
        String query = write("q.rq", "SELECT * { ?a <urn:knows> ?b . ?b <urn:name> ?name }");
        assertThat(run("queries", "--millis", "1", "--files", one, two, "--queries", query))
                .isZero();
        assertThat(output.toString())
                .containsPattern("\\| own +\\| +2 \\|")
                .containsPattern("\\| q.rq +\\| +1 \\|.*\\(other rows: 2\\)");
    }

    /** TDB2 stores numbers by value. */
    @Test
    void answersThatDifferEndTheRun() throws IOException {
        String data = write("data.ttl", "<urn:a> <urn:value> 01 .");
        String query = write("q.rq", "SELECT * { ?s ?p ?o }");
        assertThat(run("queries", "--millis", "1", "--no-fedx", "--files", data, "--queries", query))
                .isEqualTo(1);
        assertThat(output.toString()).contains("q.rq: Kith's 1 rows differ from TDB2's 1");
    }
}
