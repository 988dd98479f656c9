package org.kith.overlay.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.link.Channel;
import org.kith.overlay.link.Drop;
import org.kith.overlay.link.DroppedException;
import org.kith.overlay.link.OverlayKey;
import org.kith.overlay.message.Envelope;
import org.kith.overlay.wire.WireException;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;
import zmq.Msg;

/**
 * The links of one ROUTER socket. A link is dialled when first needed, unless the peer has dialled us. Sockets have no
 * ZeroMQ identities, because two named ROUTERs that dial each other lose messages; each dial gets a routing id that is
 * never used again.
 */
final class Connections {
    /** More than any routing table needs. The rest are links over which a reply once went. */
    private static final int KEPT = 256;

    /** Closing a link loses what is still on it, so only quiet ones are closed. */
    private static final long QUIET_NANOS = Duration.ofSeconds(30).toNanos();

    /** ZeroMQ does not tell when a link that another dialled has ended. One that is forgotten greets again. */
    private static final int MOST = 4096;

    /** For all messages that have come in part. */
    private static final long MOST_HELD = 2L * Envelope.MAX_BYTES;

    /** A stranger may name its own link, and must not guess the name of one that will be dialled. */
    private static final String DIAL_PREFIX = UUID.randomUUID().toString().substring(24);

    private final class Connection {
        final byte[] route;
        final boolean dialled;
        final Channel channel;

        @Nullable
        String address;

        /** The peer's own link to us, if it last spoke on that. After its restart ours takes seconds to come back. */
        @Nullable
        Connection detour;

        long lastUsed = System.nanoTime();
        boolean broken;

        Connection(byte[] route, @Nullable String dialledAddress) {
            this.route = route;
            address = dialledAddress;
            dialled = dialledAddress != null;
            channel = new Channel(key, dialled, this::write);
        }

        boolean send(byte[] message) {
            return channel.send(message) && !broken;
        }

        private boolean write(byte[] frame) {
            try {
                return socket.send(route, ZMQ.SNDMORE | ZMQ.DONTWAIT) && socket.send(frame, ZMQ.DONTWAIT);
            } catch (ZMQException unreachable) {
                broken = true;
                return false;
            }
        }
    }

    private final ZMQ.Socket socket;
    private final @Nullable OverlayKey key;
    private final Drops drops;
    private final Map<String, Connection> leastRecentFirst = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<ByteString, Connection> dialledByRoute = new HashMap<>();
    private final Map<ByteString, Connection> acceptedByRoute = new LinkedHashMap<>(16, 0.75f, true);
    private final Set<Connection> holding = new LinkedHashSet<>();
    private long dials;

    Connections(ZMQ.Socket socket, @Nullable OverlayKey key, Drops drops) {
        this.socket = socket;
        this.key = key;
        this.drops = drops;
    }

    /** Takes a frame, and passes on the envelope that it completes. A bad one is counted, and leaves nothing behind. */
    void receive(byte[] route, Msg frame, Host.Receiver receiver) {
        ByteString id = ByteString.copyFrom(route);
        Connection known = dialledByRoute.getOrDefault(id, acceptedByRoute.get(id));
        Connection connection = known == null ? new Connection(route, null) : known;
        byte[] message;
        Envelope envelope;
        try {
            message = connection.channel.receive(frame.data());
            envelope = message == null ? null : Envelope.unpack(message);
        } catch (DroppedException e) {
            drops.add(e.reason(), origin(connection, frame), String.valueOf(e.getMessage()));
            return;
        } catch (WireException e) {
            drops.add(Drop.DAMAGED, origin(connection, frame), "sent " + e.getMessage());
            return;
        }
        if (known == null) {
            accept(id, connection);
        }
        connection.lastUsed = System.nanoTime();
        limitHeld(connection);
        if (message != null && envelope != null) {
            heard(envelope.from().address(), connection);
            receiver.receive(envelope, message.length);
        }
    }

    private static String origin(Connection connection, Msg frame) {
        String address = connection.dialled || frame.getMetadata() == null
                ? connection.address
                : frame.getMetadata().get("Peer-Address");
        return address == null ? "a stranger" : address;
    }

    private void accept(ByteString id, Connection connection) {
        acceptedByRoute.put(id, connection);
        if (acceptedByRoute.size() > MOST) {
            Connection oldest = acceptedByRoute.values().iterator().next();
            acceptedByRoute.remove(ByteString.copyFrom(oldest.route));
            leastRecentFirst.remove(oldest.address, oldest);
            holding.remove(oldest);
        }
    }

    /** A peer that dies in the middle of a message never sends the rest. */
    private void limitHeld(Connection latest) {
        holding.remove(latest);
        if (latest.channel.held() == 0) {
            return;
        }
        holding.add(latest);
        long held = holding.stream().mapToLong(one -> one.channel.held()).sum();
        for (Connection oldest = holding.iterator().next();
                oldest != latest && (held > MOST_HELD || isQuiet(oldest));
                oldest = holding.iterator().next()) {
            drops.add(isQuiet(oldest) ? Drop.STALE : Drop.OVERLOAD, "a peer", "left a message unfinished");
            held -= oldest.channel.held();
            oldest.channel.discard();
            holding.remove(oldest);
        }
    }

    private static boolean isQuiet(Connection connection) {
        return System.nanoTime() - connection.lastUsed >= QUIET_NANOS;
    }

    /** Notes the link on which a peer's message came, to answer on it. */
    private void heard(String address, Connection connection) {
        Connection known = leastRecentFirst.get(address);
        if (known != null && known.dialled) {
            known.lastUsed = System.nanoTime();
            known.detour = connection.dialled ? null : connection;
        } else if (known != connection && !connection.dialled) {
            connection.address = address;
            add(address, connection);
        }
    }

    /** Never blocks. The message is dropped and counted when the peer's queue is full or it cannot be dialled. */
    void send(String address, byte[] message) {
        Connection known = leastRecentFirst.get(address);
        Connection connection = known == null ? dial(address) : known;
        if (connection != null) {
            connection.lastUsed = System.nanoTime();
            if (connection.detour != null && connection.detour.send(message)) {
                return;
            }
            connection.detour = null;
            if (connection.send(message)) {
                return;
            }
            if (connection.broken) {
                hangUp(address);
                if (known != null) {
                    send(address, message);
                    return;
                }
            }
        }
        // A shell has no address to dial, and it is no fault that one has gone before its last reply.
        if (address.contains("://")) {
            drops.add(Drop.UNSENT, address, "does not take what is sent to it");
        }
    }

    private @Nullable Connection dial(String address) {
        var connection = new Connection((DIAL_PREFIX + dials++).getBytes(UTF_8), address);
        try {
            socket.setConnectRid(connection.route);
            socket.connect(address);
        } catch (ZMQException | IllegalArgumentException unreachable) {
            return null;
        }
        dialledByRoute.put(ByteString.copyFrom(connection.route), connection);
        add(address, connection);
        return connection;
    }

    private void add(String address, Connection connection) {
        leastRecentFirst.put(address, connection);
        while (leastRecentFirst.size() > KEPT) {
            Map.Entry<String, Connection> oldest =
                    leastRecentFirst.entrySet().iterator().next();
            if (leastRecentFirst.size() <= 2 * MOST && !isQuiet(oldest.getValue())) {
                break;
            }
            hangUp(oldest.getKey());
        }
    }

    void hangUp(String address) {
        Connection connection = leastRecentFirst.remove(address);
        if (connection != null && connection.dialled) {
            dialledByRoute.remove(ByteString.copyFrom(connection.route));
            holding.remove(connection);
            socket.disconnect(address);
        }
    }
}
