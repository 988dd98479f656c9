package org.kith.overlay.node;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Protocol.Directions;
import org.kith.overlay.ring.Peer;

/**
 * Finds a new node's place by asking ever nearer members for directions. The newcomer walks by itself, because a
 * message routed to its id would go to its former self if the overlay still remembered that.
 */
final class JoinWalk {
    private final PendingRequests requests;
    private final String scheme;
    private final NavigableSet<Peer> known;
    private final Set<Peer> asked = new HashSet<>();
    private final Set<Peer> dead = new HashSet<>();

    JoinWalk(PendingRequests requests, String scheme) {
        this.requests = requests;
        this.scheme = scheme;
        known = new TreeSet<>(Peer.nearestTo(requests.self().id()).thenComparing(Peer::address));
    }

    /** Tries all contacts at once, and goes on from the first that answers. Gives the members found, nearest first. */
    CompletableFuture<List<Peer>> through(List<String> contacts) {
        CompletableFuture<DirectRequest.Reply<Directions>> first = new CompletableFuture<>();
        List<String> failures = new ArrayList<>();
        for (String contact : contacts) {
            Futures.then(
                    DirectRequest.start(requests, contact, null, Protocol.FIND, Service.NOTHING, null),
                    first::complete,
                    failure -> {
                        failures.add(failure.getMessage());
                        if (failures.size() == contacts.size()) {
                            first.completeExceptionally(new KithException("cannot join: " + failures.get(0)));
                        }
                    });
        }
        return first.thenCompose(this::follow);
    }

    private CompletableFuture<List<Peer>> follow(DirectRequest.Reply<Directions> reply) {
        if (!reply.content().scheme().equals(scheme)) {
            throw new KithException("cannot join " + reply.from().address() + ": its overlay routes by "
                    + reply.content().scheme() + ", and this node by " + scheme);
        }
        known.add(reply.from());
        asked.add(reply.from());
        known.addAll(reply.content().peers());
        Peer next = reply.content().next();
        boolean fresh = !next.id().equals(requests.self().id()) && !asked.contains(next) && !dead.contains(next);
        return fresh ? ask(next) : askNearest();
    }

    private CompletableFuture<List<Peer>> askNearest() {
        known.removeIf(peer -> peer.id().equals(requests.self().id()) || dead.contains(peer));
        if (known.isEmpty() || asked.contains(known.first())) {
            return completedFuture(List.copyOf(known));
        }
        return ask(known.first());
    }

    private CompletableFuture<List<Peer>> ask(Peer peer) {
        return DirectRequest.start(requests, peer, Protocol.FIND, Service.NOTHING)
                .thenApply(Optional::of)
                .exceptionally(failure -> Optional.empty())
                .thenCompose(reply -> {
                    if (reply.isPresent()) {
                        return follow(reply.get());
                    }
                    dead.add(peer);
                    return askNearest();
                });
    }
}
