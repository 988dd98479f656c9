package org.kith.overlay.node;

import java.util.List;
import org.kith.overlay.node.Service.Nothing;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.wire.Fixed;

/** The overlay's own services. */
final class Protocol {
    /** A node's leaves and bridges. */
    record Around(List<Peer> peers) {}

    /** Which overlay this is, whom a node knows near the asker's id, and where it would send a message to that id. */
    record Directions(String scheme, List<Peer> peers, Peer next) {}

    record Pong(@Fixed long reach) {}

    /** Asked by a joining node, which must not be taken into any leaf set yet. */
    static final Service<Nothing, Directions> FIND = Service.of(1, Nothing.class, Directions.class);

    /** The asker is alive and a member. The answer is the leaf set as it was before the asker was let in. */
    static final Service<Nothing, Around> HELLO = Service.of(2, Nothing.class, Around.class);

    /** Straight to a peer or routed to a key, and it changes nothing. */
    static final Service<Nothing, Around> LOOK = Service.of(3, Nothing.class, Around.class);

    /** Straight to a peer it measures a link, and routed it traces a route. */
    static final Service<Nothing, Pong> PING = Service.of(4, Nothing.class, Pong.class);

    /** The asker is leaving, and names its leaf set to take its place. */
    static final Service<Around, Nothing> GOODBYE = Service.of(5, Around.class, Nothing.class);

    /** Routed to whole domains, which must know when the domain next to theirs appears or dies. */
    static final Service<Announcement, Nothing> ANNOUNCE = Service.of(6, Announcement.class, Nothing.class);

    record Announcement(Peer node, boolean leaving, List<Peer> around) {}

    private Protocol() {}
}
