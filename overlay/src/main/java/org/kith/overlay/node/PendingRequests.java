package org.kith.overlay.node;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.message.Envelope;
import org.kith.overlay.message.Message;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.transport.Host;
import org.kith.overlay.transport.Traffic;

/** A node's open requests, with one timer for all their deadlines. Sends the node's messages. */
final class PendingRequests {
    static final int FIRST_IDS = 1 << 27;

    private static final int SWEEPS_PER_TIMEOUT = 4;

    private final Host host;
    private final Peer self;
    private final long timeout;
    private final Long2ObjectMap<PendingRequest> open = new Long2ObjectOpenHashMap<>(2);
    private final AtomicLong nonces;
    private long nextId;
    private boolean sweepPlanned;
    private long sentMessages;
    private long sentBytes;
    private long receivedMessages;
    private long receivedBytes;
    private volatile long fencingToken;
    private Consumer<Peer> doubt = peer -> {};

    /** Ids start at random, so that a restarted node does not take a late reply for the answer to a new request. */
    PendingRequests(Host host, Peer self, Duration timeout, RandomGenerator random) {
        this.host = host;
        this.self = self;
        this.timeout = timeout.toNanos();
        nextId = random.nextInt(FIRST_IDS);
        nonces = new AtomicLong(
                HashCommon.mix(self.id().position() + nextId) ^ host.network().nanos());
    }

    long nonce() {
        return HashCommon.mix(nonces.incrementAndGet());
    }

    Peer self() {
        return self;
    }

    Host host() {
        return host;
    }

    long now() {
        return host.network().nanos();
    }

    long fencingToken() {
        return fencingToken;
    }

    void fencingToken(long number) {
        fencingToken = number;
    }

    void onDoubt(Consumer<Peer> listener) {
        doubt = listener;
    }

    /** A peer is late with an answer. */
    void doubt(Peer peer) {
        doubt.accept(peer);
    }

    long timeout() {
        return timeout;
    }

    int send(String address, @Nullable Id to, Message message) {
        int bytes = host.send(address, new Envelope(Envelope.VERSION, self, to, message));
        sentMessages++;
        sentBytes += bytes;
        return bytes;
    }

    void countReceived(int bytes) {
        receivedMessages++;
        receivedBytes += bytes;
    }

    Traffic sent() {
        return new Traffic(sentMessages, sentBytes);
    }

    Traffic received() {
        return new Traffic(receivedMessages, receivedBytes);
    }

    void send(Peer to, Message message) {
        send(to.address(), to.id(), message);
    }

    long open(PendingRequest request) {
        open.put(++nextId, request);
        planSweep();
        return nextId;
    }

    void close(long id) {
        open.remove(id);
    }

    /** A reply to a closed request is a late repeat, and is dropped. */
    void reply(Peer from, Message reply, int bytes) {
        PendingRequest request = open.get(reply.request());
        if (request != null) {
            request.reply(from, reply, bytes);
        }
    }

    private void planSweep() {
        if (!sweepPlanned && !open.isEmpty()) {
            sweepPlanned = true;
            host.schedule(timeout / SWEEPS_PER_TIMEOUT, this::sweep);
        }
    }

    private void sweep() {
        sweepPlanned = false;
        planSweep();
        for (long id : open.keySet().toLongArray()) {
            PendingRequest request = open.get(id);
            if (request != null && request.due - now() <= 0) {
                request.overdue();
            }
        }
    }

    /** For a node that has stopped: nobody may be left waiting for it. */
    void abandonAll(String why) {
        while (!open.isEmpty()) {
            open.values().iterator().next().abandon(why);
        }
    }
}
