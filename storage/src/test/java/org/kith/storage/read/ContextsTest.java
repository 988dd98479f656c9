package org.kith.storage.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.apicatalog.jsonld.loader.DocumentLoaderOptions;
import com.sun.net.httpserver.HttpServer;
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

class ContextsTest {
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
        serve("/huge", 200, " ".repeat(Contexts.MAX_BYTES) + CONTEXT, "Content-Type", "application/ld+json");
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
        String local =
                Files.writeString(folder.resolve("c.json"), CONTEXT).toUri().toString();
        Map.of(url("/huge"), "4 MiB", url("/none"), "status 404", url("/prose"), "not JSON", local, "only http")
                .forEach((context, cause) -> assertThatThrownBy(() -> load(true, context))
                        .isInstanceOf(KithException.class)
                        .hasMessageContainingAll("0.jsonld", "cannot fetch", cause));
    }

    @Test
    void anAnswerThatNeverEndsIsGivenUp() {
        var contexts = new Contexts(true, Duration.ofMillis(200));
        assertThatThrownBy(() -> contexts.loadDocument(URI.create(url("/endless")), new DocumentLoaderOptions()))
                .hasMessageContaining("did not arrive");
    }
}
