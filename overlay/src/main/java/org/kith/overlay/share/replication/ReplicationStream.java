package org.kith.overlay.share.replication;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.protobuf.ByteString;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.share.ShareStore;
import org.kith.overlay.share.protocol.Ballot;
import org.kith.overlay.share.protocol.ShareCalls;
import org.kith.overlay.share.protocol.ShareMessages;
import org.kith.overlay.share.protocol.ShareMessages.Change;
import org.kith.overlay.share.protocol.ShareMessages.FencingToken;
import org.kith.overlay.share.protocol.ShareMessages.Vote;
import org.kith.overlay.share.protocol.ShareMessages.Writes;

/**
 * Carries one epoch's writes to its replicas, in order. Writes that come while a batch is on its way go together in the
 * next, and share one commit on each disk.
 */
public final class ReplicationStream {
    private static final int BATCH_BYTES = 2 << 20;

    private final ShareCalls calls;
    private final ShareStore store;
    private final Ballot ballot;
    private final List<Peer> others;
    private final BooleanSupplier wanted;

    // Filled by the worker and emptied by the node's thread, under this object's lock.
    private final Queue<Change> changes = new ArrayDeque<>(0);
    private final List<FencingToken> tokens = new ArrayList<>(0);
    private long written;

    private CompletableFuture<Boolean> sending = completedFuture(true);
    private long durable;
    private long batches;

    /** A slow replica is waited for as long as {@code wanted} says that the epoch goes on. */
    public ReplicationStream(
            ShareCalls calls, ShareStore store, Ballot ballot, List<Peer> others, BooleanSupplier wanted) {
        this.calls = calls;
        this.store = store;
        this.ballot = ballot;
        this.others = others;
        this.wanted = wanted;
    }

    public synchronized void add(Change change) {
        changes.add(change);
        written++;
    }

    public synchronized void add(FencingToken token) {
        tokens.add(token);
        written++;
    }

    /** How many writes there have been. */
    public synchronized long written() {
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
        Writes batch;
        long covered;
        synchronized (this) {
            batch = nextBatch();
            covered = changes.isEmpty() ? written : durable;
        }
        List<CompletableFuture<Boolean>> commits = new ArrayList<>();
        others.forEach(replica -> commits.add(send(replica, batch, meter)));
        commits.add(calls.node().host().work(() -> {
            store.commit();
            return true;
        }));
        return Futures.all(commits).thenApply(all -> {
            durable = covered;
            return true;
        });
    }

    private Writes nextBatch() {
        List<Change> some = new ArrayList<>();
        for (long bytes = 0; bytes < BATCH_BYTES && !changes.isEmpty(); ) {
            Change change = changes.remove();
            some.add(change);
            bytes += change.address().size()
                    + Objects.requireNonNullElse(change.value(), ByteString.EMPTY)
                            .size();
        }
        Writes batch = new Writes(ballot, ++batches, some, List.copyOf(tokens));
        tokens.clear();
        return batch;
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
