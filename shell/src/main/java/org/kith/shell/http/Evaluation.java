package org.kith.shell.http;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.jena.fuseki.servlets.ActionErrorException;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Cost;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Text;
import org.kith.storage.Answer;
import org.kith.storage.RdfPeer;

/** Runs requests on the overlay, a few at a time and within a time limit, and gives each failure its status. */
final class Evaluation implements AutoCloseable {
    /** Each may fill much of the heap. The others wait, and their time runs meanwhile. */
    private static final int AT_ONCE = 8;

    private final Duration timeout;
    private final ExecutorService threads = Executors.newFixedThreadPool(
            AT_ONCE,
            new ThreadFactoryBuilder()
                    .setNameFormat("kith-http-%d")
                    .setDaemon(true)
                    .build());
    private volatile @Nullable Overlay overlay;

    Evaluation(Duration timeout) {
        this.timeout = timeout;
    }

    void use(Overlay started) {
        overlay = started;
    }

    /** What the parser refuses is the client's fault. */
    static <T> T parse(Supplier<T> parser) {
        try {
            return parser.get();
        } catch (KithException e) {
            throw failure(400, e.getMessage());
        }
    }

    /** The protocol has no way to mark an answer as incomplete, so that is a failure. */
    <T> T run(HttpAction action, Function<RdfPeer, Answer<T>> work) {
        Answer<T> answer = await(work);
        if (!answer.complete()) {
            throw failure(503, "the answer would be incomplete: " + String.join("; ", answer.gaps()));
        }
        Cost cost = answer.cost();
        action.setResponseHeader(
                "Kith-Cost",
                "hops=" + cost.hops() + ", messages=" + cost.messages() + ", bytes=" + cost.bytes() + ", millis="
                        + cost.millis());
        return answer.value();
    }

    private <T> T await(Function<RdfPeer, T> work) {
        Future<T> running = null;
        try {
            running = threads.submit(() -> requireNonNull(overlay).withPeer(work));
            return running.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            throw failure(503, "cancelled after the limit of " + timeout.toSeconds() + " s, which --http-timeout sets");
        } catch (InterruptedException | RejectedExecutionException e) {
            throw failure(503, "the node is shutting down");
        } catch (ExecutionException e) {
            Throwable cause = Futures.cause(e);
            throw failure(cause instanceof CancellationException ? 503 : 500, Printer.explain(cause));
        } finally {
            if (running != null) {
                running.cancel(true);
            }
        }
    }

    static ActionErrorException failure(int status, @Nullable String why) {
        return new ActionErrorException(status, Text.escapeControls(String.valueOf(why)), null);
    }

    @Override
    public void close() {
        threads.shutdownNow();
        var unused = Uninterruptibles.awaitTerminationUninterruptibly(threads, Duration.ofSeconds(3));
    }
}
