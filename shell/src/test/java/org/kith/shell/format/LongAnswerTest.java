package org.kith.shell.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.shell.Run;
import org.kith.shell.Serving;

/** Answers from the cross product of 2,000 triples. */
class LongAnswerTest {
    private static final String WHERE = " {?a <urn:p> ?b . ?c <urn:p> ?d} LIMIT ";
    private static final String SELECT = "SELECT *" + WHERE;
    private static final String CONSTRUCT = "CONSTRUCT {?a <urn:q> ?d}" + WHERE;

    @TempDir
    Path folder;

    private String load = "";

    @BeforeEach
    void writeTheTriples() throws IOException {
        List<String> triples = IntStream.range(0, 2000)
                .mapToObj(i -> "<urn:s" + i + "> <urn:p> <urn:o" + i + "> .")
                .toList();
        load = "load " + Files.write(folder.resolve("data.nt"), triples);
    }

    @Test
    void anAnswerThatFitsInTheHeapOnlyOnceIsWrittenWhole() throws IOException, InterruptedException {
        Path turtle = folder.resolve("big.ttl");
        Path json = folder.resolve("big.json");
        Path script = Files.write(
                folder.resolve("script"),
                List.of(
                        load,
                        SELECT + 150_000,
                        "query --out " + turtle + " " + SELECT + 150_000,
                        SELECT + "150000 > " + json,
                        SELECT + "150000 | wc",
                        CONSTRUCT + 150_000));
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        String command =
                Run.JAVA.replace(" -cp ", " -Xmx256m -cp ") + " shell --nodes 1 --transport sim --json " + script;

        int status = new ProcessBuilder("sh", "-c", command)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start()
                .waitFor();

        assertThat(status).as(Files.readString(err)).isZero();
        List<String> replies = Files.readAllLines(out);
        assertThat(replies.get(1).split("\"d\":", -1).length).isEqualTo(150_001);
        assertThat(Files.readString(json).split("\"d\":", -1).length).isEqualTo(150_001);
        assertThat(replies.get(4)).contains("\"count\":150000");
        assertThat(replies.get(5).split("<urn:q>", -1).length).isEqualTo(150_001);
        try (Stream<String> lines = Files.lines(turtle)) {
            assertThat(lines.filter(line -> line.contains("rs:solution")).count())
                    .isEqualTo(150_000);
        }
    }

    @Test
    void aConnectedShellGetsAllRowsAsJsonInFilesAndInVariables() throws IOException {
        Path csv = folder.resolve("rows.csv");
        Path json = folder.resolve("rows.json");
        try (Serving node = Serving.node("127.0.0.1:0", "http://a.example", folder.resolve("node"))) {
            Run run = node.shell(
                    load,
                    SELECT + 3000,
                    CONSTRUCT + 3000,
                    SELECT + "3000 > " + csv,
                    SELECT + "3000 > " + json,
                    "x = " + SELECT + 3000,
                    "y = " + CONSTRUCT + 3000);

            assertThat(run.status()).as(run.err()).isZero();
            assertThat(run.result(1).getAsJsonObject("results").getAsJsonArray("bindings"))
                    .hasSize(3000);
            String triples = run.result(2).get("ntriples").getAsString();
            assertThat(RDFParser.fromString(triples, Lang.NTRIPLES).toGraph().size())
                    .isEqualTo(3000);
            assertThat(Files.readAllLines(csv)).hasSize(3001).startsWith("a,b,c,d");
            assertThat(Files.readString(json)).isEqualTo(run.result(1) + "\n");
            assertThat(run.result(5)).isEqualTo(run.result(1));
            assertThat(run.result(6)).isEqualTo(run.result(2));
        }
    }
}
