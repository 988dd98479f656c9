package org.kith.overlay.share.consensus;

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
import org.kith.overlay.share.Records;
import org.kith.overlay.share.ShareStore;
import org.kith.overlay.share.protocol.Configuration;
import org.kith.overlay.share.protocol.Region;
import org.kith.overlay.share.protocol.ShareCalls;
import org.kith.overlay.share.protocol.ShareMessages;
import org.kith.overlay.share.protocol.ShareMessages.FencingToken;
import org.kith.overlay.share.protocol.ShareMessages.Loss;
import org.kith.overlay.share.protocol.ShareMessages.RegionBallot;
import org.kith.overlay.share.replication.Replica;
import org.kith.overlay.share.replication.ReplicationStream;
import org.kith.overlay.state.ByteMap;

/**
 * The owner's state within one epoch: it renews the lease, runs handlers on its copy, and streams their writes to the
 * replicas. On the node's thread.
 */
public final class LeaderState {
    /** This epoch cannot serve the question. The next one may. */
    public static final class EpochEnded extends RuntimeException {
        EpochEnded() {
            super(null, null, false, false);
        }
    }

    private final ShareCalls calls;
    private final ShareStore store;
    private final Replica replica;
    private final RegionBallot keys;
    private final Configuration configuration;
    private final List<Peer> replicas;
    private final List<Loss> losses;
    private final Runnable onBreak;
    private final ReplicationStream stream;
    private CompletableFuture<Boolean> renewal = completedFuture(true);
    private long leaseEnd;
    private boolean broken;

    LeaderState(ShareCalls calls, Replica replica, Reconfiguration reconfiguration, Runnable onBreak) {
        this.calls = calls;
        this.replica = replica;
        this.onBreak = onBreak;
        store = replica.store();
        keys = reconfiguration.keys();
        configuration = reconfiguration.configuration();
        replicas = reconfiguration.replicas();
        losses = reconfiguration.losses();
        stream =
                new ReplicationStream(calls, store, keys.ballot(), replicas.subList(1, replicas.size()), () -> !broken);
        leaseEnd = calls.now();
    }

    /** Two renewals may be late before it runs out. */
    public static long leaseNanos(Settings settings) {
        return settings.upkeep().toNanos() * 5 / 2;
    }

    public Region region() {
        return keys.region();
    }

    public List<Peer> replicas() {
        return replicas;
    }

    public List<Loss> losses() {
        return losses;
    }

    /**
     * Whether the epoch can go on under a new leaf set. The replicas must be the nearest nodes, but the other acceptors
     * need only stay in the leaf set, which saves most reconfigurations.
     */
    boolean suits(Configuration wanted, LeafSet leafSet) {
        return !broken
                && wanted.members().size() == configuration.members().size()
                && Set.copyOf(wanted.first(replicas.size())).equals(Set.copyOf(replicas))
                && configuration.members().stream().skip(1).allMatch(leafSet::contains);
    }

    public void end() {
        if (!broken) {
            broken = true;
            onBreak.run();
        }
    }

    /** Gives the handler's result once all that it wrote or read is on every replica, and the lease is known to hold. */
    public <T> CompletableFuture<T> run(Function<Records, T> handler, Delivery delivery) {
        record Done<T>(T result, long writes) {}
        return calls.node()
                .host()
                .work(() -> {
                    if (!replica.mayRead(keys.ballot())) {
                        throw new EpochEnded();
                    }
                    ByteMap own = store.records(keys.region());
                    T result =
                            own.readingMuch(() -> handler.apply(new Records(own, () -> admit(delivery), stream::add)));
                    return new Done<>(result, stream.written());
                })
                .thenCompose(done -> stream.flush(done.writes, delivery.meter())
                        .thenCompose(durable -> leaseEnd - calls.now() > 0 ? completedFuture(true) : leased())
                        .handle((leased, failure) -> {
                            if (failure != null) {
                                throw new EpochEnded();
                            }
                            return done.result;
                        }));
    }

    /**
     * Runs before a handler's first write. Refuses it if the epoch is fenced off, or the writer's fencing token is old.
     */
    private void admit(Delivery delivery) {
        if (!replica.mayWrite(keys.ballot())) {
            throw new EpochEnded();
        }
        FencingToken token = new FencingToken(delivery.origin().id().position(), delivery.fencingToken());
        long newest = store.token(token.writer());
        if (token.number() < newest) {
            throw new KithException("a write came after later ones of its sender");
        }
        if (token.number() > newest) {
            store.advance(token);
            stream.add(token);
        }
    }

    /** A lease counts from when it was asked for, so one that was slow to come may already be over. */
    private CompletableFuture<Boolean> leased() {
        return renew().thenCompose(renewed -> leaseEnd - calls.now() > 0 ? completedFuture(true) : leased());
    }

    /** Renews the lease. Asks just a quorum, and the other acceptors only if one of those is late or says no. */
    CompletableFuture<Boolean> renew() {
        if (renewal.isDone()) {
            renewal = new Renewal().start();
        }
        return renewal;
    }

    private final class Renewal {
        private final CompletableFuture<Boolean> result = new CompletableFuture<>();
        private final long start = calls.now();
        private final Set<Id> voters = new HashSet<>();
        private int asked;
        private int answered;

        CompletableFuture<Boolean> start() {
            ask(configuration.members().size() / 2 + 1);
            calls.node().host().schedule(calls.node().settings().timeout().toNanos() / 2, this::askAll);
            return result;
        }

        private void askAll() {
            ask(configuration.members().size());
        }

        private void ask(int upTo) {
            while (asked < upTo && !result.isDone()) {
                Peer acceptor = configuration.members().get(asked++);
                Futures.then(
                        calls.call(acceptor, ShareMessages.LEASE, keys),
                        vote -> heard(acceptor, vote.given()),
                        silence -> heard(null, false));
            }
        }

        private void heard(@Nullable Peer acceptor, boolean vote) {
            answered++;
            if (acceptor != null && vote) {
                voters.add(acceptor.id());
            } else {
                askAll();
            }
            if (!result.isDone() && configuration.hasQuorum(voters)) {
                // A hundredth less, for clocks that run at different speeds.
                leaseEnd = start + leaseNanos(calls.node().settings()) / 100 * 99;
                result.complete(true);
            } else if (!result.isDone() && answered == configuration.members().size()) {
                end();
                result.completeExceptionally(new EpochEnded());
            }
            if (acceptor != null && !vote) {
                end();
            }
        }
    }
}
