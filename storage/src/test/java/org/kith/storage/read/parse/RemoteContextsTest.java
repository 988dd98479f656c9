package org.kith.storage.read.parse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.apicatalog.jsonld.loader.DocumentLoaderOptions;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.overlay.KithException;
import org.kith.storage.read.Documents;
import org.kith.storage.read.Loaded;
import org.kith.storage.read.ReadOptions;

class RemoteContextsTest {
    private static final String CONTEXT = "{\"@context\": {\"name\": \"urn:x:name\"}}";

    private final AtomicInteger requests = new AtomicInteger();
    private HttpServer server;

    @TempDir
    Path folder;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        serve("/context", 200, CONTEXT, "Content-Type", "application/ld+json");
        serve("/moved", 302, "moved", "Location", "/context");
        serve("/page", 200, "<html>", "Link", "</context>; rel=\"alternate\"; type=\"application/ld+json\"");
        serve("/prose", 200, "<html>", "Content-Type", "text/html");
        serve("/huge", 200, " ".repeat(RemoteContexts.MAX_BYTES) + CONTEXT, "Content-Type", "application/ld+json");
        server.createContext("/endless", exchange -> exchange.sendResponseHeaders(200, 0));
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private void serve(String path, int status, String body, String header, String value) {
        server.createContext(path, exchange -> {
            requests.incrementAndGet();
            exchange.getResponseHeaders().add(header, value);
            exchange.sendResponseHeaders(status, body.length());
            try (OutputStream out = exchange.getResponseBody()) {
                out.write(body.getBytes(UTF_8));
            }
        });
    }

    private String url(String path) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + path;
    }

    private long load(boolean fetch, String... contexts) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String context : contexts) {
            files.add(Files.writeString(
                    folder.resolve(files.size() + ".jsonld"),
                    "{\"@context\": \"%s\", \"@id\": \"urn:x:%d\", \"name\": \"Io\"}"
                            .formatted(context, files.size())));
        }
        try (Documents documents = Documents.read(files, new ReadOptions(null, null, false, fetch), quads -> {})) {
            return documents.size();
        }
    }

    @Test
    void withoutTheFlagNoRequestIsMade() {
        assertThatThrownBy(() -> load(false, url("/context"))).hasMessageContainingAll("0.jsonld", "--fetch-contexts");
        assertThat(requests).hasValue(0);
    }

    @Test
    void aContextIsFetchedOnceForAllFiles() throws IOException {
        assertThat(load(true, url("/context"), url("/context"))).isEqualTo(2);
        assertThat(requests).hasValue(1);
    }

    @Test
    void redirectsAndAlternateLinksAreFollowed() throws IOException {
        assertThat(load(true, url("/moved"), url("/page"))).isEqualTo(2);
    }

    @Test
    void aContextThatCannotBeHadRefusesTheLoadWithItsCause() throws IOException {
        Map.of(url("/huge"), "4 MiB", url("/none"), "status 404", url("/prose"), "not JSON", "ftp:c", "only http")
                .forEach((context, cause) -> assertThatThrownBy(() -> load(true, context))
                        .isInstanceOf(KithException.class)
                        .hasMessageContainingAll("0.jsonld", "cannot fetch", cause));
    }

    private Path document(String context) throws IOException {
        Files.createDirectories(folder.resolve("my data/sub"));
        return Files.writeString(
                folder.resolve("my data/a.jsonld"), "{\"@context\": %s, \"name\": \"Io\"}".formatted(context));
    }

    @Test
    void aContextFileInOrBelowTheDocumentsFolderIsRead() throws IOException {
        document("{}");
        Path context = Files.writeString(folder.resolve("my data/sub/c d.json"), "\uFEFF" + CONTEXT);
        Files.writeString(folder.resolve("my data/sub/outer.json"), "{\"@context\": \"c d.json\"}");
        Files.createSymbolicLink(folder.resolve("my data/link.json"), context);
        for (String name : List.of(
                "\"sub/c d.json\"",
                "\"./sub/../sub/c%20d.json\"",
                "\"sub/outer.json\"",
                "\"link.json\"",
                "\"" + context.toUri() + "\"",
                "{\"@import\": \"sub/c d.json\"}")) {
            for (ReadOptions options : List.of(ReadOptions.DEFAULT, new ReadOptions(url("/id/"), null, false, false))) {
                assertThat(Loaded.from(document(name), options).quads())
                        .as(name)
                        .hasSize(1);
            }
        }
        assertThat(requests).hasValue(0);
    }

    @Test
    void aContextFileElsewhereIsRefusedHoweverItIsNamed() throws IOException {
        document("{}");
        Path outside = Files.writeString(folder.resolve("c.json"), CONTEXT);
        Files.writeString(Files.createDirectory(folder.resolve("my data2")).resolve("c.json"), CONTEXT);
        Files.createSymbolicLink(folder.resolve("my data/link.json"), outside);
        Files.createSymbolicLink(folder.resolve("my data/up"), folder);
        Files.writeString(folder.resolve("my data/outer.json"), "{\"@context\": \"../c.json\"}");
        for (String name : List.of(
                "../c.json",
                "../my data2/c.json",
                "%2E%2E/c.json",
                "sub%2F..%2F..%2Fc.json",
                "link.json",
                "up/c.json",
                "outer.json",
                outside.toUri().toString())) {
            Path file = document('"' + name + '"');
            for (boolean fetch : List.of(false, true)) {
                assertThatThrownBy(() -> Loaded.from(file, new ReadOptions(null, null, false, fetch)))
                        .as(name)
                        .hasMessageContainingAll("a.jsonld", "outside the document's folder");
            }
        }
        Path throughNothing = document("\"none/%2E%2E/link.json\"");
        assertThatThrownBy(() -> Loaded.from(throughNothing)).hasMessageContaining("no such file");
    }

    @Test
    void aBrokenContextFileIsNamedWithItsLine() throws IOException {
        Path file = document("\"c.json\"");
        assertThatThrownBy(() -> Loaded.from(file)).hasMessageContainingAll("c.json", "no such file");
        Files.writeString(folder.resolve("my data/c.json"), CONTEXT + "\n}");
        assertThatThrownBy(() -> Loaded.from(file)).hasMessageContainingAll("a.jsonld", "c.json, line 2");
    }

    @Test
    void standardInputHasNoFolder() {
        var input = new ByteArrayInputStream("{\"@context\": \"pom.xml\"}".getBytes(UTF_8));
        assertThatThrownBy(() -> Documents.read(List.of(Documents.STANDARD_INPUT), input, ReadOptions.DEFAULT, n -> {}))
                .hasMessageContaining("not a file in a folder");
    }

    @Test
    void irisInTheDataAreNeverFetched() throws IOException {
        Path file = Files.writeString(
                folder.resolve("a.jsonld"),
                "{\"@id\": \"%1$s\", \"@type\": \"%1$s\", \"%1$s\": {\"@id\": \"%1$s\"}}".formatted(url("/context")));
        assertThat(Loaded.from(file, new ReadOptions(null, null, false, true)).quads())
                .hasSize(2);
        assertThat(requests).hasValue(0);
    }

    @Test
    void anAnswerThatNeverEndsIsGivenUp() {
        var contexts = new RemoteContexts(true, Duration.ofMillis(200));
        assertThatThrownBy(() -> contexts.loadDocument(URI.create(url("/endless")), new DocumentLoaderOptions()))
                .hasMessageContaining("did not arrive");
    }
}
