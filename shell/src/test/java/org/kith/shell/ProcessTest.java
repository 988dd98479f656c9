package org.kith.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Real processes on loopback, under a key. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ProcessTest {
    private static final int NODES = 3;
    private static final int SMALL = 200;
    private static final int LARGE = 12_000;

    @TempDir
    Path folder;

    private final List<Spawned> nodes = new ArrayList<>();
    private final List<String> addresses = new ArrayList<>();

    @AfterEach
    void killAll() {
        nodes.forEach(Spawned::kill);
        nodes.forEach(Spawned::close);
        nodes.clear();
    }

    private void start(int node, String listen, String... more) throws IOException {
        List<Object> args = new ArrayList<>(List.of("node", "--listen", listen, "--key", folder.resolve("key")));
        args.addAll(List.of("--domain", node == 0 ? "http://a.example" : "http://b.example"));
        args.addAll(List.of("--data", folder.resolve("node" + node)));
        args.addAll(List.of(more));
        nodes.add(new Spawned(folder, List.of(), args.toArray()));
    }

    private Run at(int node, String... commands) {
        return Run.piped(
                String.join("\n", commands),
                "shell",
                "--json",
                "--key",
                folder.resolve("key"),
                "--connect",
                addresses.get(node));
    }

    @Test
    void allNodesKilledInTheMiddleOfALoadComeBackAndFinishIt() throws Exception {
        assertThat(Run.kith("keygen", folder.resolve("key")).status()).isZero();
        start(0, "127.0.0.1:0");
        addresses.add(nodes.get(0).ready());
        for (int node = 1; node < NODES; node++) {
            start(node, "127.0.0.1:0", "--join", addresses.get(0));
        }
        for (int node = 1; node < NODES; node++) {
            addresses.add(nodes.get(node).ready());
        }
        assertThat(at(2, "load " + Counts.file(folder, SMALL)).status()).isZero();

        Path large = Counts.file(folder, LARGE);
        CompletableFuture<Run> load = CompletableFuture.supplyAsync(() -> at(1, "load " + large));
        while (!load.isDone() && !at(1, "kb").out().contains("\"unfinished\":true")) {
            Thread.onSpinWait();
        }
        while (!load.isDone() && Counts.of(at(0, Counts.QUERY)) == SMALL) {
            Thread.onSpinWait();
        }
        killAll();
        // On a very quick machine the load may have won the race; the rest holds either way.
        Run cut = load.join();
        assertThat(cut.status() == 0 || cut.err().contains("has broken"))
                .as(cut.err())
                .isTrue();

        for (int node = 0; node < NODES; node++) {
            start(node, addresses.get(node));
        }
        for (Spawned node : nodes) {
            node.ready();
        }
        assertThat(Counts.of(at(1, "settle", Counts.QUERY))).isEqualTo(SMALL + LARGE);

        Run stopped = nodes.get(0).terminate();
        assertThat(stopped.err()).contains("Stopping", "is closed").doesNotContain("ERROR");
        assertThat(stopped.status()).isEqualTo(128 + 15);
    }
}
