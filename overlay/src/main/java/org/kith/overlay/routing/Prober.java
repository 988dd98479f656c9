package org.kith.overlay.routing;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.random.RandomGenerator;
import org.kith.overlay.Internal;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Link;
import org.kith.overlay.ring.Peer;

/** How a routing scheme learns of other nodes: by messages, and in no other way. No future here fails. */
@Internal
public interface Prober {
    /** The owner of a key, with its leaves and, if they were asked for, its bridges. */
    record Sighting(Id key, Peer owner, List<Peer> around) {
        /** The owner and those of its leaves that lie nearest to the key, nearest first. */
        List<Peer> nearest(int count) {
            List<Peer> ring = new ArrayList<>(List.of(owner));
            for (Peer peer : around) {
                if (peer.id().domain() == owner.id().domain()) {
                    ring.add(peer);
                }
            }
            ring.sort(Peer.nearestTo(key));
            return ring.subList(0, Math.min(count, ring.size()));
        }
    }

    /** What the node knows now. */
    Routes routes();

    RandomGenerator random();

    /** Routes a question to the owner of each key. Keys that get no answer are left out; the rest keep their order. */
    CompletableFuture<List<Sighting>> locate(List<Id> keys, boolean withBridges);

    /** Asks one peer for its leaves and bridges. Empty if it does not answer. */
    CompletableFuture<List<Peer>> visit(Peer peer);

    /**
     * Pings each distinct peer but the node itself, and gives those that answer, in their order. A node that is just
     * joining skips the pings, and gives them all as unmeasured.
     */
    CompletableFuture<List<Link>> measure(Collection<Peer> peers);
}
