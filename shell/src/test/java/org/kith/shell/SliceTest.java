package org.kith.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SliceTest {
    private static final Path TOPOLOGY = Run.ROOT.resolve("topologies/waxman-16.brite");
    private static final String PREFIX = "kith" + ProcessHandle.current().pid() + "-";
    private static final String SWITCH = PREFIX + "switch";

    @TempDir
    Path folder;

    private final List<String> namespaces = new ArrayList<>();
    private final List<Spawned> processes = new ArrayList<>();

    @AfterEach
    void cleanUp() throws InterruptedException {
        processes.forEach(Spawned::close);
        for (String namespace : namespaces) {
            ip("netns delete " + namespace);
        }
    }

    private static boolean mayIp(String words) throws InterruptedException {
        return Spawned.succeeds(("ip " + words).split(" ", -1));
    }

    private static void ip(String words) throws InterruptedException {
        assertThat(mayIp(words)).as("ip " + words).isTrue();
    }

    /** Machines on a switch of their own. Nothing joins them to the real machine's network. */
    private void wire(int machines) throws InterruptedException {
        assumeTrue(mayIp("netns add " + SWITCH), "making network namespaces needs root and iproute2");
        namespaces.add(SWITCH);
        assumeTrue(mayIp("-n " + SWITCH + " link add hub up type bridge"), "this kernel has no bridges");
        for (int i = 0; i < machines; i++) {
            String name = PREFIX + i;
            ip("netns add " + name);
            namespaces.add(name);
            ip("-n " + SWITCH + " link add port" + i + " up master hub type veth peer name eth0 netns " + name);
            ip("-n " + name + " address add " + host(i) + "/24 dev eth0");
            ip("-n " + name + " link set eth0 up");
            ip("-n " + name + " link set lo up");
        }
    }

    private static String host(int machine) {
        return "10.77.0." + (machine + 1);
    }

    private Spawned on(int machine, Object... args) throws IOException {
        var process = new Spawned(folder, List.of("ip", "netns", "exec", PREFIX + machine), args);
        processes.add(process);
        return process;
    }

    @Test
    void threeSlicesOnThreeMachinesAreOneOverlay() throws Exception {
        wire(3);
        Path key = folder.resolve("key");
        assertThat(Run.kith("keygen", key).status()).isZero();
        for (int i = 2; i >= 0; i--) {
            on(
                    i,
                    "node",
                    "--topology",
                    TOPOLOGY,
                    "--slice",
                    i + "/3",
                    "--listen",
                    "0.0.0.0:7000",
                    "--advertise",
                    host(i) + ":7000",
                    "--join",
                    host(0) + ":7000",
                    "--key",
                    key,
                    "--data",
                    folder.resolve("machine" + i));
        }
        for (int i = 0; i < 3; i++) {
            assertThat(processes.get(2 - i).ready()).isEqualTo(host(i) + ":" + (7000 + i));
        }

        Run run = on(
                        2,
                        "shell",
                        "--json",
                        "--key",
                        key,
                        "--connect",
                        host(1) + ":7004",
                        "-c",
                        "nodes",
                        "-c",
                        "load " + Counts.file(folder, 200),
                        "-c",
                        Counts.QUERY)
                .finish();
        assertThat(Counts.of(run)).isEqualTo(200);
        List<String> names = new ArrayList<>();
        run.result(0)
                .getAsJsonArray("nodes")
                .forEach(node -> names.add(node.getAsJsonObject().get("name").getAsString()));
        assertThat(names)
                .hasSize(16)
                .allMatch(name -> name.startsWith(host(Integer.parseInt(name.substring(name.length() - 2)) % 3)));
        assertThat(processes.get(0).terminate().err()).contains("is closed").doesNotContain("ERROR");
    }

    @Test
    void impossibleSlicesAreRefusedAtOnce() {
        assertThat(refusal("127.0.0.1:7000", "--slice", "3/3")).contains("from 0 to N-1");
        assertThat(refusal("127.0.0.1:7000", "--slice", "0/17")).contains("more slices than the 16 nodes");
        assertThat(refusal("127.0.0.1:0", "--slice", "0/2")).contains("as many ports in a row");
        assertThat(refusal("127.0.0.1:65530", "--slice", "0/2")).contains("as many ports in a row");
        assertThat(refusal("127.0.0.1:7000", "--domain", "http://a.example")).contains("is for a single node");
        assertThat(folder).isEmptyDirectory();
    }

    private String refusal(String listen, String flag, String value) {
        return Run.kith("node", "--topology", TOPOLOGY, "--data", folder, "--listen", listen, flag, value)
                .err();
    }
}
