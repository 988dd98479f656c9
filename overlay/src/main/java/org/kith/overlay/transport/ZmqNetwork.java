package org.kith.overlay.transport;

import com.google.common.util.concurrent.MoreExecutors;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.link.Drop;
import org.kith.overlay.link.OverlayKey;
import org.kith.overlay.link.Sockets;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;

/**
 * Nodes on ZeroMQ sockets, in real time. They share one context, one event loop for each core, and a few threads for
 * disk work, so a node costs no thread of its own.
 */
public final class ZmqNetwork implements Network {
    /** What a socket's mailbox takes. A TCP node takes one more to listen, and one for its end of each link. */
    @Internal
    public static final int DESCRIPTORS_PER_SOCKET = 4;

    /**
     * JeroMQ 0.6.0 stalls about one dial in a hundred until other traffic or this timeout frees it, so a process with
     * few links must not wait the usual 30 s. A testbed has the traffic, and too many dials at once for so short a time.
     */
    @Internal
    public static final int HANDSHAKE_MILLIS = 2_000;

    private static final int MAX_SOCKETS = 65_000;
    private static final int QUEUED_PER_LINK = 10_000;
    private static final int WORKERS = 8;
    private static final Duration LONGEST_END = Duration.ofSeconds(3);

    private final ZMQ.Context context = ZMQ.context(1);
    private final boolean tcp;
    private final LinkDelay delay;
    private final @Nullable OverlayKey key;
    private final ToIntFunction<String> remoteSites;
    private final Drops drops = new Drops();
    private final List<EventLoop> loops = new ArrayList<>();
    private final ExecutorService workers = Executors.newFixedThreadPool(
            WORKERS,
            new ThreadFactoryBuilder()
                    .setNameFormat("kith-disk-%d")
                    .setDaemon(true)
                    .build());
    private final Map<String, ZmqHost> hosts = new ConcurrentHashMap<>();
    private final Set<Consumer<Error>> waiting = ConcurrentHashMap.newKeySet();
    private final LongAdder sentMessages = new LongAdder();
    private final LongAdder sentBytes = new LongAdder();
    private final LongAdder receivedMessages = new LongAdder();
    private final LongAdder receivedBytes = new LongAdder();
    private volatile @Nullable Error fatal;
    private final AtomicBoolean closed = new AtomicBoolean();
    private int opened;

    private ZmqNetwork(boolean tcp, LinkDelay delay, @Nullable OverlayKey key, ToIntFunction<String> remoteSites) {
        this.key = key;
        this.remoteSites = remoteSites;
        this.tcp = tcp;
        this.delay = delay;
        context.setMaxSockets(MAX_SOCKETS);
        for (int i = 0; i < Runtime.getRuntime().availableProcessors(); i++) {
            loops.add(new EventLoop("kith-loop-" + i, this::fail));
        }
    }

    /** Nodes that listen on free loopback ports. */
    public static ZmqNetwork tcp(LinkDelay delay) {
        return tcp(delay, null, address -> -1);
    }

    /** Nodes whose peers are in other processes, as far away as the real network makes them. With a key all is sealed. */
    public static ZmqNetwork tcp(@Nullable OverlayKey key) {
        return tcp(LinkDelay.NONE, key, address -> -1);
    }

    /**
     * A part of a topology.
     *
     * @param remoteSites the site of an address in another process, or -1 where no delay is to be added
     */
    @Internal
    public static ZmqNetwork tcp(LinkDelay delay, @Nullable OverlayKey key, ToIntFunction<String> remoteSites) {
        return new ZmqNetwork(true, delay, key, remoteSites);
    }

    /** Nodes that pass frames in memory, which takes no descriptor for a link. */
    public static ZmqNetwork inproc(LinkDelay delay) {
        return new ZmqNetwork(false, delay, null, address -> -1);
    }

    @Override
    public synchronized Host open(int site) {
        ZMQ.Socket socket = bind(tcp ? "tcp://127.0.0.1:*" : "inproc://" + opened, unbound -> {});
        return add(socket, socket.getLastEndpoint(), site);
    }

    /** Makes room for one node on a given port. */
    public synchronized Host open(Port port, int site) {
        ZMQ.Socket socket = bind(
                port.listen().address().replaceFirst(":0$", ":*"),
                unbound -> unbound.setHandshakeIvl(HANDSHAKE_MILLIS));
        String bound = socket.getLastEndpoint();
        int number = port.advertisedPort() != 0 ? port.advertisedPort() : Endpoint.portOf(bound);
        return add(socket, new Endpoint(port.advertised().host(), number).address(), site);
    }

    private Host add(ZMQ.Socket socket, String address, int site) {
        EventLoop loop = loops.get(opened++ % loops.size());
        ZmqHost host = new ZmqHost(this, loop, MoreExecutors.newSequentialExecutor(workers), socket, address, site);
        hosts.put(host.address(), host);
        return host;
    }

    private ZMQ.Socket bind(String endpoint, Consumer<ZMQ.Socket> tuning) {
        ZMQ.Socket socket = context.socket(SocketType.ROUTER);
        socket.setRouterMandatory(true);
        socket.setLinger(0);
        socket.setSndHWM(QUEUED_PER_LINK);
        Sockets.bound(socket, () -> drops.add(Drop.OVERSIZE, "a stranger", "sent a message of several frames"));
        socket.setReconnectIVLMax(5_000);
        socket.setBacklog(1024);
        tuning.accept(socket);
        try {
            socket.bind(endpoint);
        } catch (ZMQException e) {
            socket.close();
            throw new KithException(
                    "cannot listen on " + Endpoint.show(endpoint) + ": "
                            + (e.getErrorCode() == ZMQ.Error.EADDRINUSE.getCode()
                                    ? "the port is in use, or the address is not this machine's; choose another"
                                    : e.getMessage()),
                    e);
        }
        return socket;
    }

    long delay(int fromSite, String to) {
        ZmqHost target = hosts.get(to);
        int site = target == null ? remoteSites.applyAsInt(to) : target.site();
        return site < 0 ? 0 : delay.nanos(fromSite, site);
    }

    /** What its traffic is sealed with, if it is. */
    @Internal
    public @Nullable OverlayKey key() {
        return key;
    }

    @Internal
    public Drops drops() {
        return drops;
    }

    /** Everything that has come whole and with a true seal. */
    public Traffic received() {
        return new Traffic(receivedMessages.sum(), receivedBytes.sum());
    }

    void countReceived(int bytes) {
        receivedMessages.increment();
        receivedBytes.add(bytes);
    }

    void count(int bytes) {
        sentMessages.increment();
        sentBytes.add(bytes);
    }

    @Override
    public long nanos() {
        return System.nanoTime();
    }

    @Override
    public long epochMillis() {
        return System.currentTimeMillis();
    }

    @Override
    public <T> T await(CompletableFuture<T> future) {
        CompletableFuture<T> own = future.copy();
        Consumer<Error> abort = own::completeExceptionally;
        waiting.add(abort);
        try {
            Error error = fatal;
            if (error != null) {
                own.completeExceptionally(error);
            }
            return Futures.get(own);
        } finally {
            waiting.remove(abort);
        }
    }

    /** Waits through interrupts, and not at all for a loop that has died: closing must always finish. */
    void awaitQuietly(CompletableFuture<?> future) {
        if (fatal == null) {
            future.join();
        }
    }

    /** A loop has died, most likely of a full heap. Whoever waits is told, or they would wait for ever. */
    private void fail(Error error) {
        fatal = error;
        waiting.forEach(abort -> abort.accept(error));
    }

    @Override
    public Traffic traffic() {
        return new Traffic(sentMessages.sum(), sentBytes.sum());
    }

    /**
     * No socket is closed until all nodes have stopped. JeroMQ has a race between closing one end of a link and reading
     * the other, after which the context never ends; for the same reason the wait for that is bounded.
     */
    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        hosts.values().stream().map(ZmqHost::stop).toList().forEach(this::awaitQuietly);
        loops.forEach(EventLoop::stop);
        workers.shutdown();
        if (fatal == null) {
            hosts.values().forEach(ZmqHost::closeSocket);
            Thread ending = new Thread(context::term, "kith-zeromq-end");
            ending.setDaemon(true);
            ending.start();
            Uninterruptibles.joinUninterruptibly(ending, LONGEST_END);
        }
    }
}
