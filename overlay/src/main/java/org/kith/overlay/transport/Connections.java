package org.kith.overlay.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;

/**
 * The links of one ROUTER socket, by the peer's address. A link is dialled when first needed, unless the peer has
 * dialled us. Sockets have no ZeroMQ identities, because two named ROUTERs that dial each other lose messages; each
 * dial gets a routing id that is never used again.
 */
final class Connections {
    /** More than any routing table needs. The rest are links over which a reply once went. */
    private static final int KEPT = 256;

    /** Closing a link loses what is still on it, so only quiet ones are closed. */
    private static final long QUIET_NANOS = Duration.ofSeconds(30).toNanos();

    private static final class Connection {
        final byte[] route;
        final boolean dialled;
        long lastUsed = System.nanoTime();

        Connection(byte[] route, boolean dialled) {
            this.route = route;
            this.dialled = dialled;
        }
    }

    private final ZMQ.Socket socket;
    private final Map<String, Connection> leastRecentFirst = new LinkedHashMap<>(16, 0.75f, true);
    private long dials;

    Connections(ZMQ.Socket socket) {
        this.socket = socket;
    }

    /** Notes the link on which a peer's message came, to answer on it. */
    void heard(String address, byte[] route) {
        Connection known = leastRecentFirst.get(address);
        if (known == null || !(known.dialled || Arrays.equals(known.route, route))) {
            add(address, new Connection(route, false));
        } else {
            known.lastUsed = System.nanoTime();
        }
    }

    /** Never blocks. False when the peer's queue is full or it cannot be dialled. */
    boolean send(String address, byte[] frame) {
        Connection known = leastRecentFirst.get(address);
        try {
            return send(known == null ? dial(address) : known, frame);
        } catch (ZMQException | IllegalArgumentException unreachable) {
            hangUp(address);
            return known != null && send(address, frame);
        }
    }

    private boolean send(Connection connection, byte[] frame) {
        connection.lastUsed = System.nanoTime();
        return socket.send(connection.route, ZMQ.SNDMORE | ZMQ.DONTWAIT) && socket.send(frame, ZMQ.DONTWAIT);
    }

    private Connection dial(String address) {
        Connection connection = new Connection(("d" + dials++).getBytes(UTF_8), true);
        socket.setConnectRid(connection.route);
        socket.connect(address);
        add(address, connection);
        return connection;
    }

    private void add(String address, Connection connection) {
        leastRecentFirst.put(address, connection);
        while (leastRecentFirst.size() > KEPT) {
            Map.Entry<String, Connection> oldest =
                    leastRecentFirst.entrySet().iterator().next();
            if (System.nanoTime() - oldest.getValue().lastUsed < QUIET_NANOS) {
                break;
            }
            hangUp(oldest.getKey());
        }
    }

    void hangUp(String address) {
        Connection connection = leastRecentFirst.remove(address);
        if (connection != null && connection.dialled) {
            socket.disconnect(address);
        }
    }
}
