package org.kith.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** A {@code kith} in a process of its own. To close it is {@code kill -9}. */
final class Spawned implements AutoCloseable {
    private final Process process;
    private final Path log;

    /** @param wrapper a command that becomes Java, such as {@code ip netns exec NAME} */
    Spawned(Path folder, List<String> wrapper, Object... args) throws IOException {
        List<String> command = new ArrayList<>(wrapper);
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx400m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                Kith.class.getName()));
        Arrays.stream(args).map(String::valueOf).forEach(command::add);
        log = Files.createTempFile(folder, "kith", ".log");
        process = new ProcessBuilder(command).redirectError(log.toFile()).start();
    }

    /** Runs one of the system's tools, and says whether it is there and has succeeded. */
    static boolean succeeds(String... command) throws InterruptedException {
        try {
            return new ProcessBuilder(command)
                            .redirectErrorStream(true)
                            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException missing) {
            return false;
        }
    }

    /** Waits for the {@code ready} line, and gives the address in it. */
    String ready() throws IOException {
        String line = process.inputReader().readLine();
        assertThat(line).as(log()).startsWith("ready ");
        return line.split(" ", -1)[1];
    }

    /** Waits for its end. */
    Run finish() throws IOException, InterruptedException {
        String out = process.inputReader().lines().collect(Collectors.joining("\n"));
        return new Run(process.waitFor(), out, log());
    }

    /** Sends SIGTERM. */
    Run terminate() throws IOException, InterruptedException {
        process.toHandle().destroy();
        return finish();
    }

    private String log() throws IOException {
        return Files.readString(log);
    }

    /** Does not wait, so that several can die at once. */
    void kill() {
        process.toHandle().destroyForcibly();
    }

    @Override
    public void close() {
        kill();
        process.onExit().orTimeout(30, TimeUnit.SECONDS).join();
    }
}
