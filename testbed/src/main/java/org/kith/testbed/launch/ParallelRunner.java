package org.kith.testbed.launch;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongSupplier;
import org.kith.overlay.Futures;

/** Runs blocking jobs in parallel, and waits for them all. */
final class ParallelRunner {
    /** A job also waits for disks and answers. Many more would only keep the nodes from answering in time. */
    private static final int AT_ONCE = 1 + Runtime.getRuntime().availableProcessors();

    private ParallelRunner() {}

    /** Adds up what the jobs give. The first failure, or an interrupt, interrupts them all; none outlives this call. */
    static long sum(List<LongSupplier> jobs) {
        ExecutorService threads = Executors.newFixedThreadPool(
                AT_ONCE,
                new ThreadFactoryBuilder()
                        .setNameFormat("kith-load-%d")
                        .setDaemon(true)
                        .build());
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
