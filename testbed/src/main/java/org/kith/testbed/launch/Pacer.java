package org.kith.testbed.launch;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.transport.Network;
import org.kith.overlay.transport.SimNetwork;

/**
 * Keeps a bounded number of nodes at work. In real time more would only queue behind each other and blur round trips.
 * In simulation their starts are spread out too, or all would send their bursts at one instant and outgrow the caches.
 */
final class Pacer {
    private static final int REAL_AT_ONCE = 64;
    private static final int SIMULATED_AT_ONCE = 2000;
    private static final Duration SIMULATED_GAP = Duration.ofNanos(400_000);

    private final Network network;
    private final Queue<CompletableFuture<?>> running = new ArrayDeque<>();
    private int finished;

    Pacer(Network network) {
        this.network = network;
    }

    /** Waits until one more node may start without exceeding {@code most} at work. */
    void makeRoom(int most) {
        int limit = REAL_AT_ONCE;
        if (network instanceof SimNetwork simulated) {
            simulated.runFor(SIMULATED_GAP);
            limit = SIMULATED_AT_ONCE;
        }
        while (!running.isEmpty()
                && (running.size() >= Math.min(most, limit) || running.element().isDone())) {
            awaitOldest();
        }
    }

    void add(CompletableFuture<?> work) {
        running.add(work);
    }

    /** How many have finished, counting from the first that was added up to the first unfinished one. */
    int finished() {
        return finished;
    }

    void finish() {
        while (!running.isEmpty()) {
            awaitOldest();
        }
    }

    private void awaitOldest() {
        network.await(running.remove());
        finished++;
    }
}
