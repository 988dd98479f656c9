package org.kith.storage.association.baseline.superpeer;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Ring;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;

/**
 * Reaches super-peers. A domain's super-peer is whoever owns a fixed key of it, so when that node dies the next one on
 * the ring has the seat, with no election. On the node's thread.
 */
final class SuperPeerLocator {
    record Seat(Domain domain, Id key) {
        /** The seat of a node's domain. */
        static Seat of(Domain domain, Id node) {
            return new Seat(domain, new Id(node.domain(), Ring.hash("urn:kith:super-peer:" + domain.iri())));
        }
    }

    private final Map<Seat, Peer> holders = new HashMap<>();

    /** When the one that it remembers fails, it looks up who has the seat now. */
    <Q, A> CompletableFuture<A> send(Job job, Seat seat, RemoteTask<Q, A> kind, Q question) {
        Peer known = holders.get(seat);
        if (known == null) {
            return find(job, seat).thenCompose(holder -> job.send(holder, kind, question));
        }
        return job.send(known, kind, question)
                .exceptionallyCompose(failure -> find(job, seat)
                        .thenCompose(holder ->
                                holder.equals(known) ? failedFuture(failure) : job.send(holder, kind, question)));
    }

    /** Looks every seat up anew from now on. */
    void forget() {
        holders.clear();
    }

    private CompletableFuture<Peer> find(Job job, Seat seat) {
        return job.asUpkeep().ownerOf(seat.key).thenApply(holder -> {
            holders.put(seat, holder);
            return holder;
        });
    }
}
