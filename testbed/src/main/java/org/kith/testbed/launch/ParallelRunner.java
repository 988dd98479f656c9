package org.kith.testbed.launch;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongSupplier;
import org.kith.overlay.Futures;

/** Runs blocking jobs in parallel, and waits for them all. */
public final class ParallelRunner {
    /** A job also waits for disks and answers. Many more would only keep the nodes from answering in time. */
    private static final int AT_ONCE = 1 + Runtime.getRuntime().availableProcessors();

    private ParallelRunner() {}

    /** Lets every job finish, even if this thread is interrupted or one fails. Then throws the first failure. */
    public static void finishAll(List<Runnable> jobs) {
        ExecutorService threads = threads("kith-close-%d");
        var all = CompletableFuture.allOf(jobs.stream()
                .map(job -> CompletableFuture.runAsync(job, threads))
                .toArray(CompletableFuture<?>[]::new));
        threads.shutdown();
        try {
            all.join();
        } catch (CompletionException e) {
            Throwables.throwIfUnchecked(Futures.cause(e));
            throw e;
        }
    }

    private static ExecutorService threads(String name) {
        return Executors.newFixedThreadPool(
                AT_ONCE,
                new ThreadFactoryBuilder().setNameFormat(name).setDaemon(true).build());
    }

    /** Adds up what the jobs give. The first failure, or an interrupt, interrupts them all; none outlives this call. */
    static long sum(List<LongSupplier> jobs) {
        ExecutorService threads = threads("kith-load-%d");
        try {
            CompletionService<Long> finished = new ExecutorCompletionService<>(threads);
            for (LongSupplier job : jobs) {
                var unused = finished.submit(job::getAsLong);
            }
            long sum = 0;
            for (int left = jobs.size(); left > 0; left--) {
                sum += finished.take().get();
            }
            return sum;
        } catch (InterruptedException e) {
            throw new CancellationException("cancelled");
        } catch (ExecutionException e) {
            Throwables.throwIfUnchecked(Futures.cause(e));
            throw new IllegalStateException(e);
        } finally {
            threads.shutdownNow();
            Uninterruptibles.awaitTerminationUninterruptibly(threads);
        }
    }
}
