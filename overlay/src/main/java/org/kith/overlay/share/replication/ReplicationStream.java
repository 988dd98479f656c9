package org.kith.overlay.share.replication;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.share.ShareStore;
import org.kith.overlay.share.protocol.Ballot;
import org.kith.overlay.share.protocol.ShareCalls;
import org.kith.overlay.share.protocol.ShareMessages;
import org.kith.overlay.share.protocol.ShareMessages.FencingToken;
import org.kith.overlay.share.protocol.ShareMessages.Vote;
import org.kith.overlay.share.protocol.ShareMessages.Writes;
import org.kith.overlay.state.SortedBlock;
import org.kith.overlay.state.SortedChanges;
import org.kith.overlay.transport.Host;

/**
 * Carries one epoch's writes to its replicas, in order. Writes that come while a batch is on its way go together in the
 * next, and share one commit on each disk.
 */
public final class ReplicationStream {
    private static final int BATCH_BYTES = 16 << 20;

    /** Once it is durable, so are the first {@code covered} writes. */
    private record Batch(Writes writes, long covered) {}

    private final ShareCalls calls;
    private final ShareStore store;
    private final Ballot ballot;
    private final List<Peer> others;
    private final BooleanSupplier wanted;

    // The worker's.
    private final Deque<SortedChanges> unsent = new ArrayDeque<>(0);
    private final List<FencingToken> tokens = new ArrayList<>(0);
    private long written;
    private long batches;

    // The node's thread's.
    private CompletableFuture<Boolean> sending = completedFuture(true);
    private long durable;

    /** A slow replica is waited for as long as {@code wanted} says that the epoch goes on. */
    public ReplicationStream(
            ShareCalls calls, ShareStore store, Ballot ballot, List<Peer> others, BooleanSupplier wanted) {
        this.calls = calls;
        this.store = store;
        this.ballot = ballot;
        this.others = others;
        this.wanted = wanted;
    }

    public void add(byte[] address, byte @Nullable [] value) {
        if (unsent.isEmpty()) {
            new Stamps(store).ahead(ballot);
        }
        if (unsent.isEmpty() || unsent.getLast().bytes() >= BATCH_BYTES) {
            unsent.add(new SortedChanges());
        }
        unsent.getLast().set(address, value);
        written++;
    }

    public void add(FencingToken token) {
        tokens.add(token);
        written++;
    }

    /** How many writes there have been. */
    public long written() {
        return written;
    }

    /** Completes when so many writes are durable on every replica. After one failure it always fails. */
    public CompletableFuture<Boolean> flush(long count, Meter meter) {
        if (durable >= count) {
            return completedFuture(true);
        }
        if (sending.isDone() && !sending.isCompletedExceptionally()) {
            sending = send(meter);
        }
        return sending.thenCompose(sent -> flush(count, meter));
    }

    private CompletableFuture<Boolean> send(Meter meter) {
        Host host = calls.node().host();
        return host.work(this::nextBatch).thenCompose(batch -> {
            List<CompletableFuture<Boolean>> commits = new ArrayList<>();
            others.forEach(replica -> commits.add(send(replica, batch.writes, meter)));
            commits.add(host.work(() -> {
                store.commit();
                return true;
            }));
            return Futures.all(commits).thenApply(all -> {
                durable = Math.max(durable, batch.covered);
                return true;
            });
        });
    }

    /** Packed once for all replicas, on the worker. */
    private Batch nextBatch() {
        SortedChanges changes = unsent.isEmpty() ? new SortedChanges() : unsent.remove();
        var writes = new Writes(
                ballot,
                ++batches,
                SortedBlock.of(others.isEmpty() ? new SortedChanges() : changes),
                List.copyOf(tokens));
        tokens.clear();
        if (unsent.isEmpty()) {
            new Stamps(store).reached(ballot, batches);
        }
        return new Batch(writes, unsent.isEmpty() ? written : 0);
    }

    private CompletableFuture<Boolean> send(Peer replica, Writes batch, Meter meter) {
        long start = calls.now();
        return calls.call(replica, ShareMessages.WRITE, batch, meter)
                .thenApply(Vote::given)
                .exceptionallyCompose(failure -> {
                    boolean silent = calls.now() - start
                            > 2 * calls.node().settings().timeout().toNanos();
                    return silent && wanted.getAsBoolean() ? send(replica, batch, meter) : failedFuture(failure);
                })
                .thenApply(given -> {
                    if (!given) {
                        throw new KithException("a replica is out of step");
                    }
                    return true;
                });
    }
}
