package org.kith.shell;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.kith.shell.cli.RootCommand;
import org.kith.shell.output.Console;

/** The entry point. */
public final class Kith {
    /** How long a signal waits for the program to close its stores. */
    private static final Duration SHUTDOWN_WAIT = Duration.ofSeconds(10);

    private Kith() {}

    public static void main(String[] args) {
        Logs.configure(List.of(args));
        Console console = Console.system();
        Thread main = Thread.currentThread();
        var finished = new CountDownLatch(1);
        // A signal cancels the work, so that stores are closed and temporary folders removed on the way out.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            console.hangUp();
            main.interrupt();
            var unused = Uninterruptibles.awaitUninterruptibly(finished, SHUTDOWN_WAIT);
        }));
        int status;
        try {
            status = RootCommand.run(console, args);
        } finally {
            finished.countDown();
        }
        System.exit(status);
    }
}
