package org.kith.overlay.node;

import java.util.List;
import java.util.stream.Stream;
import org.kith.overlay.message.Envelope;
import org.kith.overlay.message.Message;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service.Nothing;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.wire.Fixed;
import org.kith.overlay.wire.Payload;

/** The overlay's own services. */
final class Protocol {
    /** A node's leaves and bridges. */
    record Around(List<Peer> peers) {}

    /** Which overlay this is, whom a node knows near the asker's id, and where it would send a message to that id. */
    record Directions(String scheme, List<Peer> peers, Peer next) {}

    record Pong(@Fixed long reach) {}

    /** Asked by a joining node, which must not be taken into any leaf set yet. */
    static final Service<Nothing, Directions> FIND = Service.of(ServiceId.FIND, Nothing.class, Directions.class);

    /** The asker is alive and a member. The answer is what is news to it of the leaf set before it was let in. */
    static final Service<Hello, Around> HELLO = Service.of(ServiceId.HELLO, Hello.class, Around.class);

    /** Routed to a key. */
    static final Service<Look, Around> LOCATE = Service.of(ServiceId.LOCATE, Look.class, Around.class);

    record Look(boolean withBridges) {}

    /** Straight to a peer, and it changes nothing. */
    static final Service<Nothing, Around> LOOK = Service.of(ServiceId.LOCATE, Nothing.class, Around.class);

    /** Straight to a peer it measures a link, and routed it traces a route. */
    static final Service<Nothing, Pong> PING = Service.of(ServiceId.PING, Nothing.class, Pong.class);

    /** The asker is leaving, and names its leaf set to take its place. */
    static final Service<Around, Nothing> GOODBYE = Service.of(ServiceId.GOODBYE, Around.class, Nothing.class);

    /** Routed to whole domains, which must know when the domain next to theirs appears or dies. */
    static final Service<Announcement, Nothing> ANNOUNCE =
            Service.of(ServiceId.ANNOUNCE, Announcement.class, Nothing.class);

    record Announcement(Peer node, boolean leaving, List<Peer> around) {}

    private Protocol() {}

    /** Whether only a member may answer it, since the asker then takes it for one. */
    static boolean isForMembers(Message.Call call) {
        return call.service() < GOODBYE.id();
    }

    /** Whether it is none of the calls of this class. */
    static boolean isOfAService(Message.Call call) {
        return call.service() > GOODBYE.id();
    }

    /** What a ping and its answer weigh, between two nodes with such an address. */
    static int pingBytes(Id id, String address, long reach) {
        long request = PendingRequests.FIRST_IDS / 2;
        return Stream.of(
                        new Message.Call(request, PING.id(), Payload.of(PING.question(), Service.NOTHING)),
                        new Message.Return(request, Payload.of(PING.answer(), new Pong(reach)), null))
                .mapToInt(message ->
                        Envelope.CODEC.size(new Envelope(Envelope.VERSION, new Peer(id, address), id, message)))
                .sum();
    }
}
