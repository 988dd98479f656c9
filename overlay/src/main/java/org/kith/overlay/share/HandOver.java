package org.kith.overlay.share;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Answers;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Service;
import org.kith.overlay.node.Service.Nothing;
import org.kith.overlay.ring.Cell;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.share.Holdings.Parcel;

/**
 * Moves keys with their ownership. A node that holds keys which it no longer owns finds their owner and sends them
 * there, whatever the reason: a join, its own leaving, or a domain that has appeared. It lets go only when the owner
 * has them all. Runs on the node's thread.
 */
final class HandOver {
    private static final Service<Nothing, Cell> CELL = Service.of(7, Nothing.class, Cell.class);
    private static final Service<Parcel, Nothing> TAKE = Service.of(8, Parcel.class, Nothing.class);

    /** While nodes come and go, the two sides may disagree for a moment. The pauses double, to 12 timeouts in all. */
    private static final int TRIES = 8;

    private final OverlayNode node;
    private final Holdings holdings;
    private CompletableFuture<Boolean> running = completedFuture(true);

    HandOver(OverlayNode node, Holdings holdings) {
        this.node = node;
        this.holdings = holdings;
        node.onCellChange(() -> Futures.detach(run()));
        node.serveKeys(
                CELL,
                keys -> completedFuture(Collections.nCopies(
                        keys.size(),
                        node.cell().orElseThrow(() -> new KithException("no other node is left to take the keys")))));
        node.serve(TAKE, (from, parcel) -> take(parcel));
    }

    private Region owned() {
        return node.cell().map(Region::of).orElse(Region.NONE);
    }

    private CompletableFuture<Nothing> take(Parcel parcel) {
        Region owned = owned();
        if (!parcel.region().minus(owned).isEmpty()) {
            throw new KithException("it does not own all of these keys");
        }
        return work(() -> holdings.unpack(parcel, owned)).thenApply(done -> Service.NOTHING);
    }

    /** Completes when the node holds no key that it does not own. */
    CompletableFuture<Boolean> run() {
        running = running.exceptionally(earlier -> true).thenCompose(earlier -> passOnStrays(1));
        return running;
    }

    private CompletableFuture<Boolean> passOnStrays(int attempt) {
        Region owned = owned();
        return node.host().work(() -> holdings.strays(owned)).thenCompose(strays -> {
            if (strays.isEmpty()) {
                return completedFuture(true);
            }
            return passOnSome(strays)
                    .thenApply(done -> 1)
                    .exceptionallyCompose(failure -> attempt == TRIES ? failedFuture(failure) : pause(attempt))
                    .thenCompose(this::passOnStrays);
        });
    }

    /** Gives the number of the next attempt. */
    private CompletableFuture<Integer> pause(int attempt) {
        CompletableFuture<Integer> over = new CompletableFuture<>();
        node.host().schedule((node.settings().timeout().toNanos() / 20) << attempt, () -> over.complete(attempt + 1));
        return work(() -> holdings.freeze(Region.NONE)).thenCompose(thawed -> over);
    }

    private CompletableFuture<Boolean> passOnSome(Region strays) {
        return node.ask(CELL, List.of(Question.about(strays.anyKey(), Service.NOTHING)), new Meter())
                .thenCompose(answers -> {
                    Answers.Answer<Cell> owner = answers.orThrow().get(0);
                    Region part = strays.within(Region.of(owner.content())).minus(owned());
                    if (part.isEmpty()) {
                        throw new KithException("two nodes claim the same keys");
                    }
                    return work(() -> holdings.freeze(part))
                            .thenCompose(frozen -> send(owner.owner(), part, new byte[0]));
                });
    }

    private CompletableFuture<Boolean> send(Peer owner, Region part, byte[] after) {
        return node.host()
                .work(() -> holdings.pack(part, after))
                .thenCompose(parcel -> node.call(owner, TAKE, parcel, new Meter())
                        .thenCompose(taken -> parcel.last()
                                ? work(() -> {
                                    holdings.drop(part);
                                    holdings.freeze(Region.NONE);
                                })
                                : send(
                                        owner,
                                        part,
                                        parcel.records()
                                                .get(parcel.records().size() - 1)
                                                .address()
                                                .toByteArray())));
    }

    private CompletableFuture<Boolean> work(Runnable task) {
        return node.host().work(() -> {
            task.run();
            return true;
        });
    }
}
