package org.kith.shell.command;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.kith.shell.input.Prompt;

/** While the prompt waits for keys, shows above it what others say to the node. */
final class Doorbell implements AutoCloseable {
    private static final Duration EVERY = Duration.ofSeconds(1);

    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(new ThreadFactoryBuilder()
                    .setNameFormat("kith-doorbell")
                    .setDaemon(true)
                    .build());

    Doorbell(Target target, Prompt prompt) {
        var unused = thread.scheduleWithFixedDelay(
                () -> {
                    if (prompt.isReading()) {
                        target.news().forEach(prompt::printAbove);
                    }
                },
                EVERY.toMillis(),
                EVERY.toMillis(),
                TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        thread.shutdownNow();
        var unused = Uninterruptibles.awaitTerminationUninterruptibly(thread, EVERY);
    }
}
