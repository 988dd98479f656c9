package org.kith.overlay.share;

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
import org.kith.overlay.share.Messages.Change;
import org.kith.overlay.share.Messages.Consent;
import org.kith.overlay.share.Messages.Era;
import org.kith.overlay.share.Messages.Writes;

/**
 * Carries one term's writes to its replicas, in order. Writes that come while some are on their way go together next,
 * and share one commit on each disk.
 */
final class Feed {
    private static final int PARCEL_BYTES = 2 << 20;

    private final Links links;
    private final ShareStore store;
    private final Ballot ballot;
    private final List<Peer> others;
    private final BooleanSupplier wanted;

    // Filled by the worker and emptied by the node's thread, under this object's lock.
    private final Queue<Change> changes = new ArrayDeque<>(0);
    private final List<Era> eras = new ArrayList<>(0);
    private long written;

    private CompletableFuture<Boolean> sending = completedFuture(true);
    private long durable;
    private long parcels;

    /** A slow replica is waited for as long as the term is wanted. */
    Feed(Links links, ShareStore store, Ballot ballot, List<Peer> others, BooleanSupplier wanted) {
        this.links = links;
        this.store = store;
        this.ballot = ballot;
        this.others = others;
        this.wanted = wanted;
    }

    synchronized void add(Change change) {
        changes.add(change);
        written++;
    }

    synchronized void add(Era era) {
        eras.add(era);
        written++;
    }

    /** How many writes there have been. */
    synchronized long written() {
        return written;
    }

    /** Completes when so many writes are durable on every replica. After one failure it always fails. */
    CompletableFuture<Boolean> flush(long count, Meter meter) {
        if (durable >= count) {
            return completedFuture(true);
        }
        if (sending.isDone() && !sending.isCompletedExceptionally()) {
            sending = send(meter);
        }
        return sending.thenCompose(sent -> flush(count, meter));
    }

    private CompletableFuture<Boolean> send(Meter meter) {
        Writes parcel;
        long covered;
        synchronized (this) {
            parcel = nextParcel();
            covered = changes.isEmpty() ? written : durable;
        }
        List<CompletableFuture<Boolean>> commits = new ArrayList<>();
        others.forEach(replica -> commits.add(send(replica, parcel, meter)));
        commits.add(links.node().host().work(() -> {
            store.commit();
            return true;
        }));
        return Futures.all(commits).thenApply(all -> {
            durable = covered;
            return true;
        });
    }

    private Writes nextParcel() {
        List<Change> some = new ArrayList<>();
        for (long bytes = 0; bytes < PARCEL_BYTES && !changes.isEmpty(); ) {
            Change change = changes.remove();
            some.add(change);
            bytes += change.address().size()
                    + Objects.requireNonNullElse(change.value(), ByteString.EMPTY)
                            .size();
        }
        Writes parcel = new Writes(ballot, ++parcels, some, List.copyOf(eras));
        eras.clear();
        return parcel;
    }

    private CompletableFuture<Boolean> send(Peer replica, Writes parcel, Meter meter) {
        long start = links.now();
        return links.call(replica, Messages.WRITE, parcel, meter)
                .thenApply(Consent::given)
                .exceptionallyCompose(failure -> {
                    boolean silent = links.now() - start
                            > 2 * links.node().settings().timeout().toNanos();
                    return silent && wanted.getAsBoolean() ? send(replica, parcel, meter) : failedFuture(failure);
                })
                .thenApply(given -> {
                    if (!given) {
                        throw new KithException("a replica is out of step");
                    }
                    return true;
                });
    }
}
