package org.kith.shell.interpreter;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.kith.shell.input.Prompt;

/** Polls for talk messages while the prompt waits for input, and prints them above it. */
final class TalkNotifier implements AutoCloseable {
    private static final Duration EVERY = Duration.ofSeconds(1);

    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(new ThreadFactoryBuilder()
                    .setNameFormat("kith-talk")
                    .setDaemon(true)
                    .build());

    TalkNotifier(Target target, Prompt prompt) {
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
