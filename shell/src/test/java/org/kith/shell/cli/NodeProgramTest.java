package org.kith.shell.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.kith.shell.Run.kith;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.shell.Run;
import org.kith.shell.Serving;

class NodeProgramTest {
    private static final String ANY = "127.0.0.1:0";
    private static final String COUNT = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }";
    private static final String A = "http://a.example";
    private static final String B = "http://b.example";

    @TempDir
    Path folder;

    private static String count(Run run, int index) {
        assertThat(run.replies().get(index).get("complete").getAsBoolean())
                .as(run.out())
                .isTrue();
        return run.result(index)
                .getAsJsonObject("results")
                .getAsJsonArray("bindings")
                .get(0)
                .getAsJsonObject()
                .getAsJsonObject("n")
                .get("value")
                .getAsString();
    }

    private Path triples(int each) throws IOException {
        return Files.write(
                folder.resolve("data.nt"),
                IntStream.range(0, 2 * each)
                        .mapToObj(i -> "<%1$s/s%2$d> <%1$s/p> \"%3$s\" .".formatted(i < each ? A : B, i, "é".repeat(i)))
                        .toList());
    }

    @Test
    void pathsCrossTwoNodesAndTheirSubgraphIsWrittenAtTheShell() {
        Path subgraph = folder.resolve("between.ttl");
        try (Serving first = Serving.node(ANY, A, folder.resolve("a"));
                Serving second = Serving.node(ANY, B, folder.resolve("b"), "--join", first.address())) {
            assertThat(first.shell("INSERT DATA { <urn:x> <urn:p> <urn:y> }").status())
                    .isZero();
            Run run = second.shell("INSERT DATA { <urn:z> <urn:q> <urn:y> }", "paths urn:x urn:z --out " + subgraph);
            assertThat(run.status()).as(run.out()).isZero();
            assertThat(run.result(1).get("count").getAsInt()).isEqualTo(1);
            assertThat(subgraph).content().contains("<urn:x> <urn:p> <urn:y>", "<urn:z> <urn:q> <urn:y>");
        }
    }

    @Test
    void nodesComeBackWithoutJoinAndAnswersAreIncompleteUntilAllHave() throws IOException {
        String firstAddress;
        try (Serving first = Serving.node(ANY, A, folder.resolve("a"));
                Serving second = Serving.node(ANY, B, folder.resolve("b"), "--join", first.address())) {
            firstAddress = first.address();
            Run run = second.shell(
                    "load " + triples(10), "nodes", "where <http://a.example/s1>", "route " + firstAddress);
            assertThat(run.result(0).get("triples").getAsInt()).isEqualTo(20);
            assertThat(run.result(1).toString()).contains(firstAddress, second.address(), A, B);
            assertThat(run.result(2).toString()).contains("\"node\":\"" + firstAddress, "\"nodeDomain\":\"" + A);
            assertThat(run.result(3).get("to").getAsString()).isEqualTo(firstAddress);
        }
        try (Serving second = Serving.node(ANY, B, folder.resolve("b"), "--http", 0)) {
            assertThat(second.output()).contains("starting alone");
            var request =
                    HttpRequest.newBuilder(URI.create(second.url() + "?query=" + URLEncoder.encode(COUNT, UTF_8)));
            var overHttp = HttpClient.newHttpClient().sendAsync(request.build(), HttpResponse.BodyHandlers.ofString());
            assertThat(second.shell(COUNT).status()).isEqualTo(3);
            assertThat(overHttp.join().statusCode()).isEqualTo(503);
            assertThat(overHttp.join().body()).contains("incomplete");
            // The second has moved, so only its own search can bring the two together.
            try (Serving first = Serving.node(firstAddress, A, folder.resolve("a"))) {
                assertThat(count(second.shell("settle", COUNT), 1)).isEqualTo("20");
                assertThat(count(first.shell(COUNT), 0)).isEqualTo("20");
            }
        }
    }

    @Test
    void nodesChooseTheirClustersByTheirDataAndAnotherRuleIsRefused() {
        Path samples = Path.of(System.getProperty("kith.root"), "samples", "context");
        Path upper = samples.resolve("upper.ttl");
        Path home = folder.resolve("home");
        try (Serving first = new Serving(
                "node",
                "--listen",
                ANY,
                "--data",
                home,
                "--domain-rule",
                "ontology",
                upper,
                "--load",
                samples.resolve("home.ttl"))) {
            assertThat(first.output()).contains("#IndoorSpace");
            Run other = Run.piped(
                    "",
                    "node",
                    "--listen",
                    ANY,
                    "--data",
                    folder.resolve("b"),
                    "--domain",
                    A,
                    "--join",
                    first.address());
            assertThat(other.status()).isEqualTo(1);
            assertThat(other.err()).contains("whose --domain-rule is ontology (7 clusters", "not host");
            try (Serving second = new Serving(
                    "node",
                    "--listen",
                    ANY,
                    "--data",
                    folder.resolve("park"),
                    "--domain-rule",
                    "ontology",
                    upper,
                    "--load",
                    samples.resolve("park.ttl"),
                    "--join",
                    first.address())) {
                assertThat(second.output()).contains("#OutdoorSpace");
                assertThat(count(
                                second.shell(
                                        "SELECT (COUNT(*) AS ?n) { ?s <http://example.org/context#locatedIn> ?o }"),
                                0))
                        .isEqualTo("3");
            }
        }
        assertThat(Run.piped("", "node", "--listen", ANY, "--data", home, "--domain-rule", "host")
                        .err())
                .contains("was made with the rule ontology");
    }

    @Test
    void overConnectCommandsPrintWhatATestbedPrintsAndFilesStayWithTheShell() throws IOException {
        Path query = Files.writeString(folder.resolve("q.rq"), "SELECT ?s ?o { ?s ?p ?o } ORDER BY ?s");
        Path saved = folder.resolve("saved.csv");
        String script = "load " + triples(400) + "\nPREFIX a: <http://a.example/>\nquery -f " + query + "\nquery --out "
                + saved + " -f " + query;
        Run local = Run.piped(script, "shell", "--nodes", 1, "--transport", "sim");
        String expected = Files.readString(saved);
        Files.delete(saved);
        try (Serving node = Serving.node(ANY, A, folder.resolve("a"))) {
            Run remote = Run.piped(script, "shell", "--connect", node.address());
            assertThat(remote.out().replaceAll("cost: .*", ""))
                    .contains("a:s399", "800 rows")
                    .isEqualTo(local.out().replaceAll("cost: .*", ""));
            assertThat(Files.readString(saved)).isEqualTo(expected);

            Path good = Files.writeString(folder.resolve("good.nt"), "<urn:x:s> <urn:x:p> _:b .\n");
            Path bad = Files.writeString(folder.resolve("bad.nt"), "<urn:x:s> <urn:x:p> .\n");
            Path csv = folder.resolve("hops.csv");
            Run refused = node.shell(
                    "load " + good + " " + bad,
                    "hops --csv " + csv,
                    "use --random",
                    "load --spread hash " + good,
                    COUNT);
            assertThat(refused.err()).contains("bad.nt, line 1");
            assertThat(refused.replies().subList(1, 4))
                    .allMatch(reply -> reply.get("error").getAsString().contains("needs a testbed"));
            assertThat(csv).doesNotExist();
            assertThat(count(refused, 4)).isEqualTo("800");
        }
    }

    @Test
    void aNodeThatCannotStartSaysWhy() {
        Path data = folder.resolve("a");
        try (Serving other = Serving.node(ANY, A, folder.resolve("other"), "--http", 0)) {
            try (Serving node = Serving.node(ANY, A, data)) {
                assertRefused(1, "in use by another Kith", ANY, A, data);
                assertRefused(1, "the port is in use", node.address(), A, folder.resolve("b"));
            }
            assertRefused(1, "holds a node of " + A, ANY, B, data);
            assertRefused(1, "another overlay", ANY, A, data, "--join", other.address());
            assertRefused(
                    1,
                    "--http: cannot listen",
                    ANY,
                    A,
                    data,
                    "--http",
                    other.url().split("/", -1)[2]);
        }
        assertRefused(2, "--insecure", "0.0.0.0:0", A, data);
        assertRefused(2, "is not HOST:PORT", "7001", A, data);
        assertRefused(2, "is no IRI", ANY, "a.example", data);
        assertThat(kith("shell", "--connect", "127.0.0.1:0", "--nodes", 4).err())
                .contains("--nodes is for a testbed");
    }

    private static void assertRefused(int status, String why, String listen, String domain, Path data, Object... more) {
        Run run = kith(Stream.concat(
                        Stream.of("node", "--listen", listen, "--domain", domain, "--data", data), Stream.of(more))
                .toArray());
        assertThat(run.err()).contains(why);
        assertThat(run.out()).isEmpty();
        assertThat(run.status()).isEqualTo(status);
    }
}
