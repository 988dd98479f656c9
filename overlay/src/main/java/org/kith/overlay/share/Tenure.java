package org.kith.overlay.share;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Delivery;
import org.kith.overlay.node.Settings;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.share.Messages.Era;
import org.kith.overlay.share.Messages.Keys;
import org.kith.overlay.share.Messages.Loss;

/** A term as its owner lives it: it keeps the lease, and answers from its copy. On the node's thread. */
final class Tenure {
    /** The term cannot serve a question. The next one may. */
    static final class Lapsed extends RuntimeException {
        Lapsed() {
            super(null, null, false, false);
        }
    }

    private final Links links;
    private final ShareStore store;
    private final Replica replica;
    private final Keys keys;
    private final Council council;
    private final List<Peer> replicas;
    private final List<Loss> losses;
    private final Runnable onBreak;
    private final Feed feed;
    private CompletableFuture<Boolean> renewal = completedFuture(true);
    private long leaseEnd;
    private boolean broken;

    Tenure(Links links, Replica replica, Claim claim, Runnable onBreak) {
        this.links = links;
        this.replica = replica;
        this.onBreak = onBreak;
        store = replica.store();
        keys = claim.keys();
        council = claim.council();
        replicas = claim.replicas();
        losses = claim.losses();
        feed = new Feed(links, store, keys.ballot(), replicas.subList(1, replicas.size()), () -> !broken);
        leaseEnd = links.now();
    }

    /** Two renewals may be late before it runs out. */
    static long leaseNanos(Settings settings) {
        return settings.upkeep().toNanos() * 5 / 2;
    }

    Region region() {
        return keys.region();
    }

    List<Peer> replicas() {
        return replicas;
    }

    List<Loss> losses() {
        return losses;
    }

    /** Other witnesses than the nearest do as well, while they stay in sight; that spares most new terms. */
    boolean suits(Council wanted, LeafSet leafSet) {
        return !broken
                && wanted.members().size() == council.members().size()
                && Set.copyOf(wanted.first(replicas.size())).equals(Set.copyOf(replicas))
                && council.members().stream().skip(1).allMatch(leafSet::contains);
    }

    void end() {
        if (!broken) {
            broken = true;
            onBreak.run();
        }
    }

    /** Gives the handler's result once all that it wrote or read is on every replica, and the lease is known to hold. */
    <T> CompletableFuture<T> run(Function<Records, T> handler, Delivery delivery) {
        record Done<T>(T result, long writes) {}
        return links.node()
                .host()
                .work(() -> {
                    if (!replica.mayRead(keys.ballot())) {
                        throw new Lapsed();
                    }
                    T result = handler.apply(new Records(store.records(), () -> admit(delivery), feed::add));
                    return new Done<>(result, feed.written());
                })
                .thenCompose(done -> feed.flush(done.writes, delivery.meter())
                        .thenCompose(durable -> leaseEnd - links.now() > 0 ? completedFuture(true) : leased())
                        .handle((leased, failure) -> {
                            if (failure != null) {
                                throw new Lapsed();
                            }
                            return done.result;
                        }));
    }

    /** Before a handler's first write. */
    private void admit(Delivery delivery) {
        if (!replica.mayWrite(keys.ballot())) {
            throw new Lapsed();
        }
        Era era = new Era(delivery.origin().id().position(), delivery.era());
        long newest = store.era(era.writer());
        if (era.number() < newest) {
            throw new KithException("a write came after later ones of its sender");
        }
        if (era.number() > newest) {
            store.advance(era);
            feed.add(era);
        }
    }

    /** A lease counts from when it was asked for, so one that was slow to come may already be over. */
    private CompletableFuture<Boolean> leased() {
        return renew().thenCompose(renewed -> leaseEnd - links.now() > 0 ? completedFuture(true) : leased());
    }

    /** Asks just a quorum, and the other witnesses only if one of those is late or says no. */
    CompletableFuture<Boolean> renew() {
        if (renewal.isDone()) {
            renewal = new Renewal().start();
        }
        return renewal;
    }

    private final class Renewal {
        private final CompletableFuture<Boolean> result = new CompletableFuture<>();
        private final long start = links.now();
        private final Set<Id> consents = new HashSet<>();
        private int asked;
        private int answered;

        CompletableFuture<Boolean> start() {
            ask(council.members().size() / 2 + 1);
            links.node().host().schedule(links.node().settings().timeout().toNanos() / 2, this::askAll);
            return result;
        }

        private void askAll() {
            ask(council.members().size());
        }

        private void ask(int upTo) {
            while (asked < upTo && !result.isDone()) {
                Peer witness = council.members().get(asked++);
                Futures.then(
                        links.call(witness, Messages.LEASE, keys),
                        consent -> heard(witness, consent.given()),
                        silence -> heard(null, false));
            }
        }

        private void heard(@Nullable Peer witness, boolean consent) {
            answered++;
            if (witness != null && consent) {
                consents.add(witness.id());
            } else {
                askAll();
            }
            if (!result.isDone() && council.hasQuorum(consents)) {
                // A hundredth less, for clocks that run at different speeds.
                leaseEnd = start + leaseNanos(links.node().settings()) / 100 * 99;
                result.complete(true);
            } else if (!result.isDone() && answered == council.members().size()) {
                end();
                result.completeExceptionally(new Lapsed());
            }
            if (witness != null && !consent) {
                end();
            }
        }
    }
}
