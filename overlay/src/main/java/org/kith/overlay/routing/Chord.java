package org.kith.overlay.routing;

import java.util.concurrent.CompletableFuture;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.LinkTable;
import org.kith.overlay.ring.Peer;

/** The baseline: all nodes on one ring whatever their domain, and about half of log2 N hops by {@link Fingers}. */
record Chord() implements RoutingScheme {
    static final String NAME = "chord";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public long ring(Domain domain) {
        return 0;
    }

    @Override
    public CompletableFuture<RoutingTables> build(Prober prober) {
        return Fingers.build(prober).thenApply(fingers -> new RoutingTables(fingers, LinkTable.EMPTY, 0));
    }

    @Override
    public Peer within(Routes routes, long position) {
        return Fingers.next(routes, position);
    }
}
