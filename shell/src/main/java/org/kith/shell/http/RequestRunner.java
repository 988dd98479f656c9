package org.kith.shell.http;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.base.Stopwatch;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.List;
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
import java.util.stream.Collectors;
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
final class RequestRunner implements AutoCloseable {
    /** Further requests queue, and the wait counts against their time limit. */
    private static final int AT_ONCE = 8;

    private static final int MOST_WARNINGS = 10;
    private static final int LONGEST_WARNING = 500;

    /** The attribute of a request that holds its clock. */
    private static final String WATCH = "kith.watch";

    private final Duration timeout;
    private final ExecutorService threads = Executors.newFixedThreadPool(
            AT_ONCE,
            new ThreadFactoryBuilder()
                    .setNameFormat("kith-http-%d")
                    .setDaemon(true)
                    .build());
    private volatile @Nullable PeerAccess overlay;

    RequestRunner(Duration timeout) {
        this.timeout = timeout;
    }

    void use(PeerAccess started) {
        overlay = started;
    }

    /** What the parser refuses is the client's fault. */
    <T> T parse(HttpAction action, Supplier<T> parser) {
        return await(action, parser, 400);
    }

    /** The protocol has no way to mark an answer as incomplete, so that is a failure. */
    <T> T run(HttpAction action, Function<RdfPeer, Answer<T>> work) {
        Answer<T> answer = await(action, () -> requireNonNull(overlay).withPeer(work), 500);
        if (!answer.complete()) {
            throw failure(503, "the answer would be incomplete: " + String.join("; ", answer.gaps()));
        }
        Cost cost = answer.cost();
        action.setResponseHeader(
                "Kith-Cost",
                "hops=" + cost.hops() + ", messages=" + cost.messages() + ", bytes=" + cost.bytes() + ", millis="
                        + cost.millis());
        warn(action, answer.warnings());
        return answer.value();
    }

    static void warn(HttpAction action, List<String> warnings) {
        for (String warning : warnings) {
            // A header holds only printable ASCII, and all of a response's must fit into a few kB.
            String ascii = warning.chars()
                    .mapToObj(c -> c >= ' ' && c < 127 ? Character.toString(c) : "\\u%04X".formatted(c))
                    .collect(Collectors.joining());
            if (action.getResponse().getHeaders("Kith-Warning").size() < MOST_WARNINGS) {
                action.getResponse().addHeader("Kith-Warning", Ascii.truncate(ascii, LONGEST_WARNING, "..."));
            }
        }
    }

    /** All steps of one request share its time. A {@link KithException} gets the given status. */
    private <T> T await(HttpAction action, Supplier<T> work, int refused) {
        if (action.getRequest().getAttribute(WATCH) == null) {
            action.getRequest().setAttribute(WATCH, Stopwatch.createStarted());
        }
        Duration left = timeout.minus(((Stopwatch) action.getRequest().getAttribute(WATCH)).elapsed());
        Future<T> running = null;
        try {
            running = threads.submit(work::get);
            return running.get(left.toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            throw failure(503, "cancelled after the limit of " + timeout.toSeconds() + " s, which --http-timeout sets");
        } catch (InterruptedException | RejectedExecutionException e) {
            throw failure(503, "the node is shutting down");
        } catch (ExecutionException e) {
            Throwable cause = Futures.cause(e);
            throw failure(
                    cause instanceof CancellationException ? 503 : cause instanceof KithException ? refused : 500,
                    Printer.explain(cause));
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
