package org.kith.overlay.transport;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.StoppedException;
import org.kith.overlay.message.Envelope;

/**
 * The deterministic network: all nodes on one event queue and one simulated clock, which moves only while someone
 * {@link #await}s. For one thread at a time.
 */
public final class SimNetwork implements Network {
    private static final String SCHEME = "sim://";

    private final LinkDelay delay;
    private final boolean throughCodec;
    private final List<SimHost> hosts = new ArrayList<>();

    // Every node has timers waiting, but few messages are in flight: apart, the busy queue stays in the cache.
    private final EventQueue messages = new EventQueue();
    private final EventQueue timers = new EventQueue();

    private long now;
    private long order;
    private long sentMessages;
    private long sentBytes;

    /** With {@code throughCodec} each message is really encoded and decoded, which changes nothing but the speed. */
    public SimNetwork(LinkDelay delay, boolean throughCodec) {
        this.delay = delay;
        this.throughCodec = throughCodec;
    }

    @Override
    public Host open(int site) {
        SimHost host = new SimHost(SCHEME + hosts.size(), site);
        hosts.add(host);
        return host;
    }

    @Override
    public long nanos() {
        return now;
    }

    @Override
    public long epochMillis() {
        return now / 1_000_000;
    }

    @Override
    public <T> T await(CompletableFuture<T> future) {
        while (!future.isDone()) {
            if (Thread.interrupted()) {
                throw new CancellationException("cancelled");
            }
            step();
        }
        return Futures.get(future);
    }

    /** Lets simulated time pass. */
    public void runFor(Duration time) {
        CompletableFuture<Boolean> over = new CompletableFuture<>();
        timers.add(now + time.toNanos(), order++, () -> over.complete(true));
        await(over);
    }

    private void step() {
        long messageTime = messages.firstTime();
        long timerTime = timers.firstTime();
        boolean timerFirst =
                timerTime == messageTime ? timers.firstOrder() < messages.firstOrder() : timerTime < messageTime;
        if (Math.min(messageTime, timerTime) == Long.MAX_VALUE) {
            throw new IllegalStateException("the simulation has nothing left to run");
        }
        now = Math.min(messageTime, timerTime);
        (timerFirst ? timers : messages).poll().run();
    }

    @Override
    public Traffic traffic() {
        return new Traffic(sentMessages, sentBytes);
    }

    @Override
    public void close() {
        hosts.forEach(SimHost::close);
    }

    private final class SimHost implements Host {
        private final String address;
        private final int site;
        private @Nullable Receiver receiver;
        private boolean closed;

        SimHost(String address, int site) {
            this.address = address;
            this.site = site;
        }

        @Override
        public Network network() {
            return SimNetwork.this;
        }

        @Override
        public String address() {
            return address;
        }

        @Override
        public void listen(Receiver listener) {
            receiver = listener;
        }

        @Override
        public int send(String to, Envelope envelope) {
            int bytes = envelope.packedSize();
            sentMessages++;
            sentBytes += bytes;
            int index = to.startsWith(SCHEME) ? Integer.parseInt(to, SCHEME.length(), to.length(), 10) : hosts.size();
            if (index < hosts.size() && !closed) {
                SimHost target = hosts.get(index);
                Envelope sent = throughCodec ? Envelope.unpack(envelope.pack()) : envelope;
                messages.add(now + delay.nanos(site, target.site), order++, () -> target.arrive(sent, bytes));
            }
            return bytes;
        }

        private void arrive(Envelope envelope, int bytes) {
            if (!closed && receiver != null) {
                receiver.receive(envelope, bytes);
            }
        }

        @Override
        public void hangUp(String to) {
            // There are no connections here.
        }

        @Override
        public void execute(Runnable task) {
            messages.add(now, order++, whileOpen(task));
        }

        @Override
        public void schedule(long delayNanos, Runnable task) {
            timers.add(now + delayNanos, order++, whileOpen(task));
        }

        private Runnable whileOpen(Runnable task) {
            return () -> {
                if (!closed) {
                    task.run();
                }
            };
        }

        @Override
        public <T> CompletableFuture<T> work(Supplier<T> task) {
            return closed ? failedFuture(new StoppedException()) : CompletableFuture.supplyAsync(task, Runnable::run);
        }

        @Override
        public void close() {
            closed = true;
            receiver = null;
        }
    }
}
