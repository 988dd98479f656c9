package org.kith.overlay.transport;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.nio.channels.SelectionKey;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.StoppedException;
import org.kith.overlay.link.Drop;
import org.kith.overlay.message.Envelope;
import org.zeromq.ZMQ;
import zmq.Msg;

/** One node on one ROUTER socket, which both listens and dials. Only its event loop touches the socket. */
final class ZmqHost implements Host {

    /** Messages read before the other nodes on the loop get a turn. */
    private static final int TURN = 64;

    private final ZmqNetwork network;
    private final EventLoop loop;
    private final Executor worker;
    private final ZMQ.Socket socket;
    private final Connections connections;
    private final String address;
    private final int site;
    private final Queue<Runnable> urgent = new ConcurrentLinkedQueue<>();
    private final Queue<Runnable> ordinary = new ConcurrentLinkedQueue<>();
    private final Backlog backlog = new Backlog();
    private final AtomicBoolean closing = new AtomicBoolean();

    private @Nullable Receiver receiver;
    private @Nullable SelectionKey watch;
    private boolean readPlanned;
    private boolean closed;

    ZmqHost(ZmqNetwork network, EventLoop loop, Executor worker, ZMQ.Socket socket, String address, int site) {
        this.network = network;
        this.loop = loop;
        this.worker = worker;
        this.socket = socket;
        this.site = site;
        this.address = address;
        connections = new Connections(socket, network.key(), network.drops());
    }

    int site() {
        return site;
    }

    @Override
    public Network network() {
        return network;
    }

    @Override
    public String address() {
        return address;
    }

    @Override
    public void listen(Receiver listener) {
        execute(() -> {
            receiver = listener;
            watch = loop.watch(socket.getFD(), this::planRead);
            planRead();
        });
    }

    /** The descriptor signals only edges, and any use of the socket may swallow one: so each use ends in a read. */
    private void planRead() {
        if (!readPlanned) {
            readPlanned = true;
            loop.soon(this::read);
        }
    }

    private void read() {
        readPlanned = false;
        for (int count = 0; count < TURN; count++) {
            byte[] route = closed ? null : socket.recv(ZMQ.DONTWAIT);
            if (route == null) {
                return;
            }
            planRead();
            Msg frame = socket.base().recv(ZMQ.DONTWAIT);
            while (frame.hasMore()) {
                frame = socket.base().recv(ZMQ.DONTWAIT);
            }
            connections.receive(route, frame, this::deliver);
        }
    }

    private void deliver(Envelope envelope, int bytes) {
        network.countReceived(bytes);
        if (backlog.sheds(envelope.message())) {
            network.drops().add(Drop.OVERLOAD, envelope.from().address(), "asked while too much work was waiting");
        } else {
            // Unpacked, a large message takes several times its size.
            backlog.during(
                    bytes < Envelope.COMPRESSED_FROM / 8 ? bytes : Envelope.CODEC.size(envelope),
                    () -> requireNonNull(receiver).receive(envelope, bytes));
        }
    }

    @Override
    public int send(String to, Envelope envelope) {
        byte[] frame = envelope.pack();
        network.count(frame.length);
        long delay = network.delay(site, to);
        if (delay == 0 && !closed) {
            transmit(to, frame);
        } else {
            schedule(delay, () -> transmit(to, frame));
        }
        return frame.length;
    }

    private void transmit(String to, byte[] frame) {
        if (to.equals(address)) {
            // Behind a NAT a node may not reach its own advertised address.
            execute(() -> deliver(Envelope.unpack(frame), frame.length));
        } else {
            connections.send(to, frame);
            planRead();
        }
    }

    @Override
    public void hangUp(String to) {
        if (!closed) {
            connections.hangUp(to);
            planRead();
        }
    }

    @Override
    public void execute(Runnable task) {
        loop.execute(whileOpen(task));
    }

    @Override
    public void schedule(long delayNanos, Runnable task) {
        if (!closed) {
            loop.schedule(delayNanos, whileOpen(task));
        }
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
        return work(task, ordinary);
    }

    @Override
    public <T> CompletableFuture<T> urgentWork(Supplier<T> task) {
        return work(task, urgent);
    }

    /** The worker gets one turn for each task, and takes whichever is then first. */
    private <T> CompletableFuture<T> work(Supplier<T> task, Queue<Runnable> queue) {
        int charge = backlog.add();
        if (closing.get()) {
            return failedFuture(new StoppedException());
        }
        return CompletableFuture.supplyAsync(task, job -> {
                    queue.add(job);
                    worker.execute(() ->
                            (urgent.isEmpty() ? ordinary : urgent).remove().run());
                })
                .whenCompleteAsync((value, failure) -> backlog.remove(charge), this::execute);
    }

    @Override
    public void close() {
        if (!closing.get()) {
            network.awaitQuietly(stop().thenRunAsync(this::closeSocket, loop::execute));
        }
    }

    /** Completes once the node no longer touches its socket, and the disk work is done. */
    CompletableFuture<?> stop() {
        closing.set(true);
        return CompletableFuture.runAsync(this::halt, loop::execute).thenRunAsync(() -> {}, worker);
    }

    private void halt() {
        closed = true;
        if (watch != null) {
            watch.cancel();
        }
    }

    /** May be repeated. */
    void closeSocket() {
        socket.close();
    }
}
