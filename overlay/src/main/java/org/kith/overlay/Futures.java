package org.kith.overlay;

import com.google.common.base.Throwables;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The few things that event-driven code needs beyond {@link CompletableFuture}. */
@Internal
public final class Futures {
    private static final Logger LOG = LoggerFactory.getLogger(Futures.class);

    private Futures() {}

    /** Ends a chain that nobody waits for, so that a fault in it is logged instead of lost. */
    public static void detach(CompletableFuture<?> future) {
        var unused = future.whenComplete((value, failure) -> {
            if (failure != null && !(cause(failure) instanceof StoppedException)) {
                LOG.error("A background task failed", cause(failure));
            }
        });
    }

    /** Ends a chain with one of two actions. The second gets the failure itself, without wrappers. */
    public static <T> void then(CompletableFuture<T> future, Consumer<T> onValue, Consumer<Throwable> onFailure) {
        if (future.isDone() && !future.isCompletedExceptionally()) {
            // Most handlers answer at once, and a chained future would cost them a memory fence for each message.
            onValue.accept(future.join());
            return;
        }
        var unused = future.handle((value, failure) -> {
            try {
                if (failure == null) {
                    onValue.accept(value);
                } else {
                    onFailure.accept(cause(failure));
                }
            } catch (RuntimeException | Error e) {
                LOG.error("A background task failed", e);
            }
            return true;
        });
    }

    /** Completes when all have, with their values in order. */
    public static <T> CompletableFuture<List<T>> all(List<CompletableFuture<T>> futures) {
        return CompletableFuture.allOf(futures.toArray(new CompletableFuture<?>[0]))
                .thenApply(done -> futures.stream().map(CompletableFuture::join).toList());
    }

    /** The failure itself, without the wrappers that futures put around it. */
    public static Throwable cause(Throwable failure) {
        boolean wrapper = failure instanceof CompletionException || failure instanceof ExecutionException;
        return wrapper && failure.getCause() != null ? cause(failure.getCause()) : failure;
    }

    /**
     * Blocks for the value, and throws the failure as it was raised.
     *
     * @throws CancellationException when the waiting thread is interrupted
     */
    public static <T> T get(CompletableFuture<T> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            throw new CancellationException("cancelled");
        } catch (ExecutionException e) {
            Throwable cause = cause(e);
            Throwables.throwIfUnchecked(cause);
            throw new KithException(String.valueOf(cause.getMessage()), cause);
        }
    }
}
