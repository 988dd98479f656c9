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
 * Finds super-peers. A domain's super-peer is the owner of a fixed key in it, so when that node dies its successor on
 * the ring takes over, with no election. On the node's thread.
 */
final class SuperPeerLocator {
    record GroupKey(Domain domain, Id key) {
        /** The key whose owner is the super-peer of a node's domain. */
        static GroupKey of(Domain domain, Id node) {
            return new GroupKey(domain, new Id(node.domain(), Ring.hash("urn:kith:super-peer:" + domain.iri())));
        }
    }

    private final Map<GroupKey, Peer> holders = new HashMap<>();

    /** Sends to the cached super-peer and, if that fails, looks up the current one. */
    <Q, A> CompletableFuture<A> send(Job job, GroupKey groupKey, RemoteTask<Q, A> kind, Q question) {
        Peer known = holders.get(groupKey);
        if (known == null) {
            return find(job, groupKey).thenCompose(holder -> job.send(holder, kind, question));
        }
        return job.send(known, kind, question)
                .exceptionallyCompose(failure -> find(job, groupKey)
                        .thenCompose(holder ->
                                holder.equals(known) ? failedFuture(failure) : job.send(holder, kind, question)));
    }

    /** Empties the cache of super-peers. */
    void forget() {
        holders.clear();
    }

    private CompletableFuture<Peer> find(Job job, GroupKey groupKey) {
        return job.asUpkeep().ownerOf(groupKey.key).thenApply(holder -> {
            holders.put(groupKey, holder);
            return holder;
        });
    }
}
