package org.kith.overlay.routing;

import java.util.concurrent.CompletableFuture;
import org.kith.overlay.Internal;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;

/**
 * A way to make routes short. The leaf set makes them correct, so a scheme may be as inexact as it likes, provided
 * that a message cannot go round in circles. A scheme holds settings only, and one instance serves many nodes.
 */
public interface RoutingScheme {
    /** The name by which users choose it. Nodes refuse to join an overlay that has another. */
    String name();

    /** The ring on which the nodes of a domain take their places. */
    default long ring(Domain domain) {
        return domain.hash();
    }

    /** Finds a node's tables anew. Called when it has joined, and from time to time after that. */
    @Internal
    CompletableFuture<RoutingTables> build(Prober prober);

    /** The next hop to a position on the node's own ring that another node owns. */
    @Internal
    default Peer within(Routes routes, long position) {
        return routes.nearestWithin(position);
    }

    /** The next hop to a key that another domain hosts, for a message that has already made so many hops. */
    @Internal
    default Peer across(Routes routes, Id key, int hops) {
        return routes.nearestAcross(key);
    }
}
