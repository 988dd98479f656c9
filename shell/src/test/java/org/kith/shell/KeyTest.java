package org.kith.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kith.shell.Run.kith;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyTest {
    private static final String ANY = "127.0.0.1:0";
    private static final String DOMAIN = "http://a.example";

    @TempDir
    Path folder;

    private Path key(String name) {
        Path file = folder.resolve(name);
        assertThat(kith("keygen", file).status()).isZero();
        return file;
    }

    @Test
    void aKeyIsPrivateAndIsNeverReplaced() throws IOException {
        Path key = key("key");
        String text = Files.readString(key);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(key)))
                .isEqualTo("rw-------");
        assertThat(kith("keygen", key).err()).contains("exists already");
        assertThat(key).hasContent(text);
        assertThat(kith("keygen").out()).hasSameSizeAs(text).isNotEqualTo(text);

        Files.writeString(key, text.substring(0, 40));
        assertThat(kith("shell", "--connect", ANY, "--key", key).err()).contains("is no key");
        assertThat(kith("shell", "--connect", ANY, "--key", folder.resolve("none"))
                        .err())
                .contains("no such file");
    }

    @Test
    void onlyHoldersOfTheKeyGetInAndTheOthersAreToldWhyAndCounted() throws Exception {
        Path key = key("key");
        Path other = key("other");
        try (Serving first = Serving.node(ANY, DOMAIN, folder.resolve("a"), "--key", key, "--http", 0);
                Serving second =
                        Serving.node(ANY, DOMAIN, folder.resolve("b"), "--key", key, "--join", first.address())) {
            String at = first.address();
            assertThat(kith("shell", "--connect", at, "-c", "nodes").err()).contains(at + " needs a key");
            assertThat(kith("shell", "--connect", at, "--key", other, "-c", "nodes")
                            .err())
                    .contains(at + " has another key");
            Path data = folder.resolve("c");
            Run joined =
                    kith("node", "--listen", ANY, "--domain", DOMAIN, "--data", data, "--key", other, "--join", at);
            assertThat(joined.err()).contains("cannot join", "has another key");
            assertThat(joined.status()).isEqualTo(1);
            assertThat(kith("shell", "--connect", at, "--key", key, "-c", "nodes")
                            .out())
                    .contains(at, second.address());

            assertThat(get(first, "/health").body()).isEqualTo("ok\n");
            assertThat(get(first, "/sparql?query=ASK%7B%7D").statusCode()).isEqualTo(200);
            assertThat(get(first, "/metrics").body())
                    .contains(
                            "kith_dropped_total{reason=\"key\"} 3.0",
                            "kith_dropped_total{reason=\"forged\"} 0.0",
                            "kith_neighbours{table=\"leaf_set\"} 1.0",
                            "jvm_threads_live_threads")
                    .containsPattern("kith_received_messages_total [1-9]");
        }
    }

    private static HttpResponse<String> get(Serving node, String path) throws Exception {
        return HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(node.url()).resolve(path))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
    }
}
