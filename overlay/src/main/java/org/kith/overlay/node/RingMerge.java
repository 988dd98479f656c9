package org.kith.overlay.node;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.random.RandomGenerator;
import org.kith.overlay.Futures;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.routing.Routes;

/**
 * Merges rings that a partition has split. Each half is a sound ring by itself, so upkeep alone would never notice: a
 * node has to find someone on the other, and walk from there to its own place. No future here fails.
 */
record RingMerge(PendingRequests requests, Membership membership, String scheme, RandomGenerator random) {
    /** One of the neighbours that fell silent, if there are any. */
    CompletableFuture<?> lookForOne() {
        List<Peer> missing = membership.missing();
        return lookFor(missing.isEmpty() ? missing : List.of(missing.get(random.nextInt(missing.size()))));
    }

    /** Those of some former neighbours who are not in the leaf set. */
    CompletableFuture<?> lookForStrangers(List<Peer> peers) {
        return lookFor(peers.stream()
                .filter(peer -> !membership.routes().leafSet().contains(peer))
                .toList());
    }

    /** Greets the leaves and bridges, and looks for those that are lost. */
    CompletableFuture<?> checkLeafSet() {
        membership.greet(membership.routes().leafSet().peers());
        return CompletableFuture.allOf(lookFor(membership.missing()), askAbroad())
                .thenCompose(looked -> membership.quiet());
    }

    /** A ping comes first, because an address may have passed to a node of another overlay. */
    CompletableFuture<?> lookFor(List<Peer> peers) {
        return Futures.all(peers.stream()
                .map(peer -> DirectRequest.start(requests, peer, Protocol.PING, Service.NOTHING)
                        .thenCompose(alive -> {
                            membership.found(peer);
                            return walkFrom(peer);
                        })
                        .exceptionally(silence -> false))
                .toList());
    }

    /** The halves of a ring may have forgotten each other, while a node of another domain still knows both. */
    CompletableFuture<?> askAbroad() {
        Routes routes = membership.routes();
        long domain = routes.self().domain();
        List<Peer> abroad = routes.neighbours().stream()
                .filter(peer -> peer.id().domain() != domain)
                .toList();
        if (abroad.isEmpty()) {
            return completedFuture(true);
        }
        return DirectRequest.start(requests, abroad.get(random.nextInt(abroad.size())), Protocol.LOOK, Service.NOTHING)
                .thenCompose(reply -> lookFor(reply.content().peers().stream()
                        .filter(peer -> !peer.id().equals(routes.self())
                                && !routes.leafSet().contains(peer))
                        .sorted(Peer.nearestTo(routes.self()))
                        .limit(2)
                        .toList()))
                .handle((done, failure) -> true);
    }

    private CompletableFuture<Boolean> walkFrom(Peer peer) {
        return new JoinWalk(requests, scheme).through(List.of(peer.address())).thenCompose(near -> {
            membership.hear(near);
            return membership.quiet();
        });
    }
}
