package org.kith.overlay.rpc;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.link.Channel;
import org.kith.overlay.link.Drop;
import org.kith.overlay.link.DroppedException;
import org.kith.overlay.link.OverlayKey;
import org.kith.overlay.link.Sockets;
import org.kith.overlay.message.Envelope;
import org.kith.overlay.message.Message;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.transport.Endpoint;
import org.kith.overlay.transport.ZmqNetwork;
import org.kith.overlay.wire.Payload;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;
import org.zeromq.ZMonitor;

/**
 * Asks one node's services from outside the overlay. It listens on no port, and no node routes through it. The socket
 * has a thread of its own, because an interrupt would break it.
 */
public final class NodeClient implements AutoCloseable {
    private static final int STEP_MILLIS = 50;
    private static final Duration CONNECTING = Duration.ofSeconds(5);

    /** Longer than any pause of a healthy node. One that has died is noticed at once, by its connection. */
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    /** A busy node forgets idle connections, so a call after a pause greets anew. A conversation is never idle for this long. */
    private static final Duration IDLE = Duration.ofSeconds(10);

    private static final int LINGER_MILLIS = 500;

    private final Endpoint node;
    private final Peer self = new Peer(new Id(0, 0), "caller-" + UUID.randomUUID());
    private final ZMQ.Context context = ZMQ.context(1);
    private final ZMQ.Socket socket = context.socket(SocketType.DEALER);
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(new ThreadFactoryBuilder()
                    .setNameFormat("kith-client")
                    .setDaemon(true)
                    .build());

    /** Odd while there is a connection, and never the same for two. */
    private final AtomicInteger connection = new AtomicInteger();

    private final @Nullable OverlayKey key;
    private long requests;
    private @Nullable Channel channel;
    private int channelsConnection;
    private long lastSent;

    /** The key is the overlay's, if that has one. */
    public NodeClient(Endpoint node, @Nullable OverlayKey key) {
        this.node = node;
        this.key = key;
        // Queues nothing while there is no connection. JeroMQ's name for that has the opposite sense of libzmq's.
        socket.setImmediate(false);
        socket.setLinger(LINGER_MILLIS);
        Sockets.bound(socket, () -> {});
        socket.setSendTimeOut(STEP_MILLIS);
        socket.setReceiveTimeOut(STEP_MILLIS);
        socket.setHandshakeIvl(ZmqNetwork.HANDSHAKE_MILLIS);
        socket.setEventHook(
                event -> connection.updateAndGet(
                        number -> event.getEvent() == ZMonitor.Event.DISCONNECTED ? number + number % 2 : number | 1),
                ZMQ.EVENT_HANDSHAKE_PROTOCOL | ZMQ.EVENT_DISCONNECTED);
        socket.connect(node.address());
    }

    /** Blocks for the answer. Fails with a {@link KithException} if the node refuses, is silent or is gone. */
    public <Q, A> A call(Service<Q, A> service, Q question) {
        var abandoned = new AtomicBoolean();
        try {
            return Futures.get(CompletableFuture.supplyAsync(() -> exchange(service, question, abandoned), thread));
        } finally {
            abandoned.set(true);
        }
    }

    /** Opens a conversation with the node's {@link SessionServer}. */
    public ClientConversation line(Progress progress) {
        return new ClientConversation(this, progress);
    }

    /** Sends if there is a connection, and waits for nothing. */
    <Q> void tell(Service<Q, ?> service, Q question) {
        thread.execute(() -> send(frame(service, question), connection.get()));
    }

    <Q> Future<?> repeat(Duration pause, Service<Q, ?> service, Q question) {
        return thread.scheduleWithFixedDelay(
                () -> send(frame(service, question), connection.get()),
                pause.toNanos(),
                pause.toNanos(),
                TimeUnit.NANOSECONDS);
    }

    private boolean send(byte[] message, int on) {
        if (on % 2 == 0) {
            return false;
        }
        if (channel == null || channelsConnection != on) {
            channel = new Channel(key, true, socket::send);
            channelsConnection = on;
        }
        lastSent = System.nanoTime();
        return channel.send(message);
    }

    /** The message that a frame completes. One that was sealed before the last greeting is a late reply to nobody. */
    private @Nullable Message open(byte[] frame) {
        try {
            byte[] message = requireNonNull(channel).receive(frame);
            return message == null ? null : Envelope.unpack(message).message();
        } catch (DroppedException e) {
            if (e.isRefusal() || e.reason() == Drop.VERSION) {
                throw new RefusedException("the node at " + node + " " + e.getMessage());
            }
            return null;
        }
    }

    private <Q> byte[] frame(Service<Q, ?> service, Q question) {
        var call = new Message.Call(++requests, service.id(), Payload.of(service.question(), question));
        return new Envelope(Envelope.VERSION, self, null, call).pack();
    }

    private <Q, A> A exchange(Service<Q, A> service, Q question, AtomicBoolean abandoned) {
        byte[] frame = frame(service, question);
        Stopwatch waited = Stopwatch.createStarted();
        if (System.nanoTime() - lastSent > IDLE.toNanos()) {
            channel = null;
        }
        int used = connection.get();
        for (; !send(frame, used); used = connection.get()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
            if (abandoned.get() || waited.elapsed().compareTo(CONNECTING) > 0) {
                throw new KithException("no node answers at " + node + "; check the address, and that the node runs");
            }
        }
        while (!abandoned.get() && waited.elapsed().compareTo(PATIENCE) < 0) {
            byte[] reply = socket.recv();
            if (reply == null && connection.get() != used) {
                throw new KithException(
                        "the connection to " + node + " has broken; check that a node still runs there");
            }
            if (reply != null && open(reply) instanceof Message.Return returned && returned.request() == requests) {
                Payload answer = returned.answer();
                if (answer == null) {
                    throw new KithException("the node at " + node + " refused: " + returned.refusal());
                }
                return answer.open(service.answer());
            }
        }
        throw new KithException("the node at " + node + " has been silent for " + PATIENCE.toSeconds()
                + " s; it is stopped or cut off");
    }

    @Override
    public void close() {
        thread.execute(() -> {
            socket.close();
            context.term();
        });
        thread.shutdown();
        var unused = Uninterruptibles.awaitTerminationUninterruptibly(thread, Duration.ofSeconds(1));
    }
}
