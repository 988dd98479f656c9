package org.kith.overlay.transport;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOError;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.kith.overlay.KithException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One thread that serves many sockets. It sleeps in epoll, so an idle socket costs nothing. */
final class EventLoop {
    private static final Logger LOG = LoggerFactory.getLogger(EventLoop.class);
    private static final long MILLI = 1_000_000;
    private static final long NAP_NANOS = 100_000;

    private final Selector selector;
    private final Thread thread;
    private final Consumer<Error> onFatal;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final Queue<Runnable> soon = new ArrayDeque<>();
    private final EventQueue timers = new EventQueue();
    private long order;
    private volatile boolean running = true;

    EventLoop(String name, Consumer<Error> onFatal) {
        this.onFatal = onFatal;
        try {
            selector = Selector.open();
        } catch (IOException e) {
            throw new KithException("cannot open a selector: " + e.getMessage(), e);
        }
        thread = new Thread(this::run, name);
        thread.setDaemon(true);
        thread.start();
    }

    /** From any thread. */
    void execute(Runnable task) {
        tasks.add(task);
        selector.wakeup();
    }

    /** Runs a task before the loop next sleeps. From the loop's thread only, as are the methods below. */
    void soon(Runnable task) {
        soon.add(task);
    }

    void schedule(long delayNanos, Runnable task) {
        timers.add(System.nanoTime() + delayNanos, order++, task);
    }

    SelectionKey watch(SelectableChannel channel, Runnable onReadable) {
        try {
            return channel.register(selector, SelectionKey.OP_READ, onReadable);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void run() {
        try (selector) {
            while (running) {
                // Arrivals come before timers, so that a busy loop does not take its own backlog for a silent peer.
                select();
                runSome(tasks);
                runSome(soon);
                long now = System.nanoTime();
                while (timers.firstTime() <= now) {
                    guarded(timers.poll());
                }
            }
        } catch (IOException e) {
            onFatal.accept(new IOError(e));
        } catch (Error e) {
            onFatal.accept(e);
        }
    }

    private void select() throws IOException {
        Consumer<SelectionKey> ready = key -> guarded((Runnable) key.attachment());
        long wait = Math.min(timers.firstTime(), System.nanoTime() + 1000 * MILLI) - System.nanoTime();
        if (wait <= 0 || !soon.isEmpty() || !tasks.isEmpty()) {
            selector.selectNow(ready);
        } else if (wait >= MILLI) {
            selector.select(ready, wait / MILLI);
        } else if (selector.selectNow(ready) == 0) {
            // The selector counts whole milliseconds, and link delays are often less.
            LockSupport.parkNanos(Math.min(wait, NAP_NANOS));
        }
    }

    /** Runs the tasks that are there now, but not those that they add. */
    private static void runSome(Queue<Runnable> queue) {
        for (int left = queue.size(); left > 0; left--) {
            guarded(queue.remove());
        }
    }

    private static void guarded(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            LOG.error("A node's task failed", e);
        }
    }

    void stop() {
        running = false;
        selector.wakeup();
        Uninterruptibles.joinUninterruptibly(thread);
    }
}
