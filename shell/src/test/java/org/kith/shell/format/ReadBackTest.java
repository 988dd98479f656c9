package org.kith.shell.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Streams;
import com.google.gson.JsonObject;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.ResultSetMgr;
import org.apache.jena.riot.WebContent;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.vocabulary.ResultSetGraphVocab;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.shell.RandomTerms;
import org.kith.shell.Run;
import org.kith.shell.Serving;
import org.kith.storage.read.Documents;
import org.kith.storage.read.ReadOptions;

/** Whatever Kith writes reads back to the same terms, or it warns. Kith reads RDF back, and Jena reads SPARQL results. */
class ReadBackTest {
    private static final long SEED = Long.getLong("kith.seed", 1);
    private static final int TERMS = Integer.getInteger("kith.terms", 64);

    private static final String PREFIX = "PREFIX e: <http://e.org/> ";
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @TempDir
    static Path folder;

    private static List<Triple> triples;
    private static Path data;
    private static Serving server;

    @BeforeAll
    static void start() throws IOException {
        var random = new RandomTerms(SEED);
        triples = IntStream.range(0, TERMS)
                .mapToObj(i ->
                        Triple.create(NodeFactory.createURI("http://e.org/s" + i), random.property(), random.term(i)))
                .toList();
        data = Files.write(
                folder.resolve("data.nt"),
                triples.stream().map(NodeFmtLib::strNT).toList());
        server = new Serving("shell", "--nodes", 2, "--transport", "sim", "--http", 0, "--load", data);
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void filesReadBackExactlyAndWithoutAWarning() throws IOException {
        List<String> graphs = List.of(
                "backup %/b.nq",
                "export %/e.nq",
                "export %/e.nt",
                "export %/e.ttl",
                "export %/e.trig",
                "query --out %/c.ttl " + PREFIX + "CONSTRUCT WHERE { ?s ?p ?o }");
        List<String> tables = List.of(
                "query --out %/r.tsv SELECT * { ?subject ?predicate ?object }",
                "query --out %/r.srj SELECT * { ?subject ?predicate ?object }",
                "query --out %/r.ttl SELECT ?object { ?s ?p ?object }",
                "query --out %/c.tsv CONSTRUCT WHERE { ?s ?p ?o }",
                "query --out %/c.json CONSTRUCT WHERE { ?s ?p ?o }",
                "CONSTRUCT WHERE { ?s ?p ?o }");
        List<JsonObject> replies =
                shell(data, Stream.concat(graphs.stream(), tables.stream()).toList());
        assertThat(replies).allSatisfy(reply -> assertThat(warnings(reply)).isEmpty());

        Files.writeString(
                folder.resolve("shown.nt"),
                replies.get(replies.size() - 1)
                        .getAsJsonObject("result")
                        .get("ntriples")
                        .getAsString());
        for (String name : List.of("b.nq", "e.nq", "e.nt", "e.ttl", "e.trig", "c.ttl", "shown.nt")) {
            assertThat(load(folder.resolve(name))).as(name).containsExactlyInAnyOrderElementsOf(triples);
        }
        for (String name : List.of("r.tsv", "r.srj", "c.tsv", "c.json")) {
            Lang format = name.endsWith("tsv") ? ResultSetLang.RS_TSV : ResultSetLang.RS_JSON;
            assertThat(rows(Files.readAllBytes(folder.resolve(name)), format))
                    .as(name)
                    .containsExactlyInAnyOrderElementsOf(triples);
        }
        assertThat(load(folder.resolve("r.ttl")).stream()
                        .filter(triple -> triple.getPredicate().equals(ResultSetGraphVocab.value.asNode()))
                        .map(Triple::getObject))
                .containsExactlyInAnyOrderElementsOf(
                        triples.stream().map(Triple::getObject).toList());
    }

    @Test
    void aFileThatWillNotReadBackTheSameIsWarnedOf() throws IOException {
        Path relative = Files.writeString(folder.resolve("relative.nt"), "<s> <urn:p> \"=1\"@en .");
        String oddTag = "CONSTRUCT { <urn:s> <urn:p> ?o } { BIND(STRLANG('a', 'en-') AS ?o) }";
        List<JsonObject> replies = shell(
                relative,
                List.of(
                        "backup %/w.nq",
                        "export %/w.ttl",
                        "query --out %/w.csv SELECT * { ?s ?p ?o }",
                        "query --out %/t.ttl " + oddTag));
        assertThat(warnings(replies.get(0))).isEmpty();
        assertThat(warnings(replies.get(1))).contains("<s> will not read back the same", "relative IRI");
        assertThat(warnings(replies.get(2))).contains("CSV keeps no language tag", "a ' in front");
        assertThat(warnings(replies.get(3))).contains("language tag is not valid");
        assertThat(load(folder.resolve("t.ttl")))
                .map(Triple::getObject)
                .containsExactly(NodeFactory.createLiteralLang("a", "en"));
    }

    @Test
    void timesTooFineForJenaAreFoundAndComparedByEveryDigit() {
        String time = "'2020-01-01T00:00:00.12345678901%dZ'^^xsd:dateTime";
        Map<String, Boolean> asked = Map.of(
                "?s ?p " + time.formatted(2),
                true,
                "?s ?p ?o FILTER(?o > %s && ?o < %s)".formatted(time.formatted(1), time.formatted(3)),
                true,
                "?s ?p ?o FILTER(?o > %s)".formatted(time.formatted(2)),
                false,
                "?s ?p 'PT3000000000S'^^xsd:duration",
                true,
                "?s ?p ?o FILTER(?o < 'PT1S'^^xsd:duration)",
                false);
        List<String> patterns = List.copyOf(asked.keySet());
        assertThat(shell(data, patterns.stream().map("ASK { %s }"::formatted).toList()))
                .map(reply -> reply.getAsJsonObject("result").get("boolean").getAsBoolean())
                .isEqualTo(patterns.stream().map(asked::get).toList());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "text/turtle",
                "application/trig",
                "application/n-triples",
                "application/n-quads",
                "application/sparql-results+json",
                "text/tab-separated-values"
            })
    void overHttpTheseFormatsHoldEveryTerm(String type) throws IOException {
        assertThat(exactOverHttp(type, triples)).isEqualTo(TERMS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "application/rdf+xml",
                "application/trix",
                "application/ld+json",
                "application/rdf+json",
                "application/rdf+thrift",
                "application/sparql-results+thrift",
                "application/sparql-results+xml"
            })
    void overHttpTheOthersWarnOrRefuseWhereTheyCannot(String type) throws IOException {
        assertThat(exactOverHttp(type, triples)).isGreaterThan(TERMS / 3);
    }

    /** How many of the triples come back exactly. Halves an answer that is warned of, so that a warning hides nothing. */
    private static int exactOverHttp(String type, List<Triple> asked) throws IOException {
        Lang rowFormat = WebContent.contentTypeToLangResultSet(type);
        boolean table = type.contains("results") || type.contains("separated");
        String query = PREFIX
                + (table ? "SELECT *" : "CONSTRUCT { ?subject ?predicate ?object }")
                + " { VALUES ?subject { %s } ?subject ?predicate ?object }"
                        .formatted(asked.stream()
                                .map(triple -> NodeFmtLib.strNT(triple.getSubject()))
                                .collect(Collectors.joining(" ")));
        HttpRequest request = HttpRequest.newBuilder(URI.create(server.url()))
                .header("Accept", type)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString("query=" + URLEncoder.encode(query, UTF_8)))
                .build();
        HttpResponse<byte[]> response = CLIENT.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray())
                .join();
        boolean warned = response.headers().firstValue("Kith-Warning").isPresent();
        if (response.statusCode() != 406) {
            assertThat(response.statusCode())
                    .as(new String(response.body(), UTF_8))
                    .isEqualTo(200);
            assertThat(response.headers().firstValue("Content-Type").orElseThrow())
                    .startsWith(type);
            // Even with a warning, the document must be readable.
            List<Triple> read = table
                    ? rows(response.body(), rowFormat)
                    : load(Files.write(
                            folder.resolve("answer."
                                    + RDFLanguages.contentTypeToLang(type)
                                            .getFileExtensions()
                                            .get(0)),
                            response.body()));
            if (!warned) {
                assertThat(read).containsExactlyInAnyOrderElementsOf(asked);
                return asked.size();
            }
            assertThat(read).hasSameSizeAs(asked);
        }
        int half = asked.size() / 2;
        return half == 0
                ? 0
                : exactOverHttp(type, asked.subList(0, half)) + exactOverHttp(type, asked.subList(half, asked.size()));
    }

    /** The replies to the commands, in which % stands for the folder. */
    private static List<JsonObject> shell(Path loaded, List<String> commands) {
        List<Object> args =
                new ArrayList<>(List.of("shell", "--nodes", 2, "--transport", "sim", "--json", "-c", "load " + loaded));
        commands.forEach(command -> args.addAll(List.of("-c", command.replace("%/", folder + "/"))));
        Run run = Run.kith(args.toArray());
        assertThat(run.status()).as(run.out() + run.err()).isZero();
        return run.replies().subList(1, commands.size() + 1);
    }

    private static String warnings(JsonObject reply) {
        return Streams.stream(reply.getAsJsonArray("warnings"))
                .map(warning -> warning.getAsString())
                .collect(Collectors.joining("\n"));
    }

    private static List<Triple> load(Path file) {
        try (Documents documents = Documents.read(List.of(file), ReadOptions.DEFAULT, count -> {})) {
            return Streams.stream(documents.whole()).map(Quad::asTriple).toList();
        }
    }

    private static List<Triple> rows(byte[] document, Lang format) throws IOException {
        if (format.equals(ResultSetLang.RS_TSV)) {
            // Jena's reader knows no triple terms, but a row of three cells is a Turtle triple.
            List<String> lines = new String(document, UTF_8)
                    .lines()
                    .skip(1)
                    .map(row -> row + " .")
                    .toList();
            return load(Files.write(folder.resolve("rows.ttl"), lines));
        }
        return RowSet.adapt(ResultSetMgr.read(new ByteArrayInputStream(document), format)).stream()
                .map(row -> Triple.create(row.get("subject"), row.get("predicate"), row.get("object")))
                .toList();
    }
}
