package org.kith.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.kith.shell.cli.RootCommand;
import org.kith.shell.output.Console;

/** A {@code kith} that keeps running on a thread of this process, until an interrupt stands in for a signal. */
public final class Serving implements AutoCloseable {
    private final CompletableFuture<List<String>> announced = new CompletableFuture<>();
    private final CompletableFuture<Integer> status = new CompletableFuture<>();
    private final ByteArrayOutputStream output = new ByteArrayOutputStream() {
        @Override
        public void flush() {
            toString(UTF_8)
                    .lines()
                    .filter(line -> line.startsWith("ready ") || line.startsWith("serving "))
                    .forEach(line -> announced.complete(List.of(line.split(" ", -1))));
        }
    };
    private final Thread thread;

    /** Returns once it serves. */
    public Serving(Object... args) {
        String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
        thread = new Thread(() -> {
            status.complete(RootCommand.run(Console.of(InputStream.nullInputStream(), output, output), words));
            announced.completeExceptionally(new AssertionError(output()));
        });
        thread.start();
        announced.orTimeout(60, TimeUnit.SECONDS).join();
    }

    public static Serving node(String listen, String domain, Path data, Object... more) {
        return new Serving(Stream.concat(
                        Stream.of("node", "--listen", listen, "--domain", domain, "--data", data), Stream.of(more))
                .toArray());
    }

    public String address() {
        return announced.join().get(1);
    }

    public String url() {
        return Iterables.getLast(announced.join());
    }

    public String output() {
        return output.toString(UTF_8);
    }

    /** Runs commands over {@code --connect}, with JSON. */
    public Run shell(String... commands) {
        return Run.piped(String.join("\n", commands), "shell", "--json", "--keep-going", "--connect", address());
    }

    @Override
    public void close() {
        thread.interrupt();
        assertThat(status.orTimeout(60, TimeUnit.SECONDS).join()).as(output()).isZero();
    }
}
