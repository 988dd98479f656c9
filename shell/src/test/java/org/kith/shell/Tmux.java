package org.kith.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.base.Stopwatch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A real terminal, on a tmux server of its own, in which {@code kith} runs as a process. */
final class Tmux implements AutoCloseable {
    static final int HEIGHT = 24;
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final Path home;

    /** @param home where the history and tmux's socket go */
    Tmux(Path home, String environment, String arguments) throws IOException {
        this.home = home;
        Path launcher = Files.writeString(
                home.resolve("launch"), "%s HOME='%s' exec %s %s\n".formatted(environment, home, Run.JAVA, arguments));
        // The last command keeps the screen up after kith has ended.
        tmux(
                "new-session",
                "-d",
                "-x",
                "80",
                "-y",
                "" + HEIGHT,
                "-c",
                Run.ROOT.toString(),
                "unset NO_COLOR; sh '" + launcher + "'; echo ended with $?; cat");
    }

    static boolean isInstalled() {
        return Splitter.on(':')
                .splitToStream(System.getenv("PATH"))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, "tmux")));
    }

    void type(String text) {
        tmux("send-keys", "-l", "--", text);
    }

    void press(String key) {
        tmux("send-keys", key);
    }

    void enter(String line) {
        type(line);
        press("Enter");
    }

    /** As a terminal does, with marks around it. */
    void paste(String text) {
        tmux("set-buffer", "--", text);
        tmux("paste-buffer", "-p");
    }

    /** Looks until the screen ends with text that matches, and returns all that it shows. */
    String await(String end) {
        Pattern wanted = Pattern.compile("(?s)" + end + "\\s*\\z");
        var watch = Stopwatch.createStarted();
        while (true) {
            String screen = tmux("capture-pane", "-p");
            if (wanted.matcher(screen).find()) {
                return screen;
            }
            assertThat(watch.elapsed())
                    .as("waiting for %s on:%n%s", end, screen)
                    .isLessThan(PATIENCE);
        }
    }

    /** The screen with the escape sequences that style it. */
    String styled() {
        return tmux("capture-pane", "-p", "-e");
    }

    private String tmux(String... arguments) {
        List<String> command = new ArrayList<>(
                List.of("tmux", "-u", "-f", "/dev/null", "-S", home.resolve("s").toString()));
        command.addAll(List.of(arguments));
        try {
            Process tmux = new ProcessBuilder(command).redirectErrorStream(true).start();
            String output = new String(tmux.getInputStream().readAllBytes(), UTF_8);
            assertThat(tmux.onExit().join().exitValue()).as(output).isZero();
            return output;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        tmux("kill-server");
    }
}
