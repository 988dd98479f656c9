package org.kith.shell.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.jena.rdfconnection.RDFConnection;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.shell.Serving;

class HttpTest {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final String VALUES = "SELECT ?o { ?s ?p ?o } ORDER BY ?o";
    private static Serving testbed;

    @TempDir
    static Path folder;

    @BeforeAll
    static void start() throws IOException {
        Path data = Files.writeString(
                folder.resolve("a.trig"), "<urn:x:s> <urn:x:p> 'é', 'ü' . <urn:x:g> { <urn:x:s> <urn:x:p> 'named' }");
        testbed = new Serving("shell", "--nodes", 8, "--transport", "sim", "--http", 0, "--load", data);
    }

    @AfterAll
    static void stop() {
        testbed.close();
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) {
        return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    private static HttpRequest.Builder get(String url, String query, String more) {
        return HttpRequest.newBuilder(URI.create(url + "?query=" + URLEncoder.encode(query, UTF_8) + more))
                .header("Accept", "text/csv");
    }

    private static HttpRequest.Builder get(String query) {
        return get(testbed.url(), query, "");
    }

    private static HttpRequest.Builder update(String url, String text) {
        return HttpRequest.newBuilder(URI.create(url))
                .header("Content-Type", "application/sparql-update")
                .POST(HttpRequest.BodyPublishers.ofString(text));
    }

    private static void assertRefused(HttpRequest.Builder request, int status, String why) {
        HttpResponse<String> response = send(request);
        assertThat(response.body()).contains(why);
        assertThat(response.statusCode()).isEqualTo(status);
    }

    @Test
    void aProbableSlipIsAHeaderOfPlainAscii() {
        assertThat(send(get("ASK FROM <urn:x:é> { ?s ?p ?o }")).headers().allValues("Kith-Warning"))
                .singleElement()
                .asString()
                .startsWith("there is no graph <urn:x:\\u00E9>");
    }

    @Test
    void jenasOwnClientGetsEveryKindOfAnswer() {
        try (RDFConnection connection = RDFConnection.queryConnect(testbed.url())) {
            List<String> values = new ArrayList<>();
            connection.querySelect(VALUES, row -> values.add(row.getLiteral("o").getString()));
            assertThat(values).containsExactly("é", "ü");
            assertThat(connection.queryAsk("ASK { GRAPH ?g { ?s ?p 'named' } }"))
                    .isTrue();
            assertThat(connection.queryConstruct("CONSTRUCT WHERE { ?s ?p ?o }").size())
                    .isEqualTo(2);
            assertThat(connection.queryDescribe("DESCRIBE <urn:x:s>").isEmpty()).isFalse();
        }
    }

    @Test
    void sparqlWrappersNameForRdfXmlIsUnderstood() {
        String graph = "CONSTRUCT WHERE { ?s ?p ?o }";
        assertThat(send(get(testbed.url(), graph, "&format=rdf%2Bxml&output=rdf%2Bxml&results=rdf%2Bxml"))
                        .body())
                .contains("<rdf:RDF");
    }

    @Test
    void updatesNeedTheToken() throws IOException {
        String secret = "0123456789abcdef";
        Path token = Files.writeString(folder.resolve("token"), secret + "\r\n");
        String insert = "INSERT DATA { GRAPH <urn:x:g> { <urn:x:s> <urn:x:p> 'é' } }";
        String copy = "INSERT { ?s ?p ?o } WHERE { ?s ?p ?o }";
        String basic = "Basic " + Base64.getEncoder().encodeToString(("me:" + secret).getBytes(UTF_8));
        try (Serving open =
                new Serving("shell", "--nodes", 4, "--transport", "sim", "--http", 0, "--http-token", token)) {
            assertRefused(update(open.url(), insert), 401, "Bearer");
            assertRefused(update(open.url(), insert).header("Authorization", "Bearer " + secret + "0"), 401, "Bearer");
            assertRefused(update(open.url(), "LOAD <urn:x:file>").header("Authorization", basic), 400, "LOAD");
            HttpResponse<String> done = send(update(open.url(), insert).header("Authorization", "Bearer " + secret));
            assertThat(done.headers().firstValue("Kith-Update")).contains("inserted=1, deleted=0, keptByOthers=0");
            assertThat(send(update(open.url() + "?using-graph-uri=urn:x:g", copy)
                                    .header("Authorization", basic))
                            .statusCode())
                    .isEqualTo(204);
            assertThat(send(get(open.url(), VALUES, "")).body()).isEqualTo("o\r\né\r\n");
        }
    }

    @Test
    void theAcceptHeaderChoosesTheFormat() {
        for (String type : List.of(
                "application/sparql-results+json", "application/sparql-results+xml", "text/tab-separated-values")) {
            HttpResponse<String> response = send(get(VALUES).setHeader("Accept", type));
            assertThat(response.headers().firstValue("Content-Type").orElseThrow())
                    .startsWith(type);
            assertThat(response.headers().firstValue("Kith-Cost").orElseThrow()).contains("messages=");
            assertThat(response.body()).contains("é");
        }
        assertThat(send(get("CONSTRUCT WHERE { ?s ?p 'é' }").setHeader("Accept", "application/n-triples"))
                        .body())
                .startsWith("<urn:x:s> <urn:x:p> ");
    }

    @Test
    void theProtocolsDatasetReplacesThatOfTheQuery() {
        assertThat(send(get(testbed.url(), "SELECT ?o FROM <urn:x:none> { ?s ?p ?o }", "&default-graph-uri=urn:x:g"))
                        .body())
                .isEqualTo("o\r\nnamed\r\n");
        String graphs = "SELECT ?g FROM NAMED <urn:x:g> { GRAPH ?g { ?s ?p ?o } }";
        assertThat(send(get(graphs)).body()).isEqualTo("g\r\nurn:x:g\r\n");
        assertThat(send(get(testbed.url(), graphs, "&named-graph-uri=urn:x:none"))
                        .body())
                .isEqualTo("g\r\n");
    }

    @Test
    void requestsAtOnceTakeTurnsOnTheSimulator() {
        var responses = IntStream.range(0, 24)
                .mapToObj(i -> CLIENT.sendAsync(get(VALUES).build(), HttpResponse.BodyHandlers.ofString()))
                .toList();
        assertThat(responses).allMatch(response -> response.join().body().equals("o\r\né\r\nü\r\n"));
    }

    @Test
    void whatWouldFetchLoadCodeOrWriteIsRefused() {
        assertRefused(get("SELECT * { SERVICE <" + testbed.url() + "> { ?s ?p ?o } }"), 400, "SERVICE");
        assertRefused(get("ASK { FILTER(<java:org.example.F>(1)) }"), 400, "java:");
        assertRefused(get("SELECT ?x { ?x }"), 400, "line 1, column 16");
        assertRefused(update(testbed.url(), "INSERT DATA { <urn:x:s> <urn:x:p> 1 }"), 403, "only reads");
    }

    @Test
    void otherSitesPagesGetNothing() throws IOException {
        assertRefused(get(VALUES).header("Origin", "http://site.example"), 403, "other sites");
        assertRefused(get(VALUES).header("Sec-Fetch-Site", "cross-site"), 403, "other sites");
        assertRefused(get(testbed.url(), VALUES, "&callback=f"), 400, "callback");
        assertThat(send(get(VALUES)).headers().firstValue("Access-Control-Allow-Origin"))
                .isEmpty();
        URI url = URI.create(testbed.url());
        try (var socket = new Socket(url.getHost(), url.getPort())) {
            socket.getOutputStream()
                    .write("GET /sparql?query=ASK%7B%7D HTTP/1.0\r\nHost: site.example\r\n\r\n".getBytes(UTF_8));
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .contains(" 403 ", "loopback");
        }
    }

    @Test
    void aQueryMayBeTheBodyOfAPost() {
        assertThat(send(update(testbed.url(), VALUES)
                                .setHeader("Content-Type", "application/sparql-query")
                                .header("Accept", "text/csv"))
                        .body())
                .isEqualTo("o\r\né\r\nü\r\n");
    }
}
