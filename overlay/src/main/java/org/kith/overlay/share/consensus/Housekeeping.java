package org.kith.overlay.share.consensus;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Answers;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.share.protocol.Ballot;
import org.kith.overlay.share.protocol.Epoch;
import org.kith.overlay.share.protocol.Region;
import org.kith.overlay.share.protocol.ShareCalls;
import org.kith.overlay.share.protocol.ShareMessages;
import org.kith.overlay.share.protocol.ShareMessages.Proposal;
import org.kith.overlay.share.protocol.ShareMessages.Proposals;
import org.kith.overlay.share.protocol.ShareMessages.RegionBallot;
import org.kith.overlay.share.protocol.ShareMessages.RegionState;
import org.kith.overlay.share.protocol.ShareMessages.SearchReply;

/**
 * A share's periodic work: renews the owner's lease, and drops copies and acceptor duties of epochs that ended without
 * this node being told. On the node's thread.
 */
public final class Housekeeping {
    private static final int TICKS_PER_TIDYING = 16;

    /** The neighbours of a node that has left need some rounds to take over. The pauses add up to 50 timeouts. */
    private static final int TRIES = 10;

    private final ShareCalls calls;
    private final OverlayNode node;
    private final Acceptor acceptor;
    private final Owner keyOwner;
    private int ticks;

    public Housekeeping(ShareCalls calls, Acceptor acceptor, Owner keyOwner) {
        this.calls = calls;
        this.acceptor = acceptor;
        this.keyOwner = keyOwner;
        node = calls.node();
        node.onLeafSetChange(() -> {
            if (ticks == 0) {
                tick();
            }
        });
    }

    private void tick() {
        if (node.cell().isEmpty()) {
            return;
        }
        LeaderState leader = keyOwner.leader();
        if (leader != null) {
            var unused = leader.renew();
        }
        if (++ticks % TICKS_PER_TIDYING == 0) {
            Futures.detach(tidy());
        }
        node.host().schedule(node.settings().upkeep().toNanos(), this::tick);
    }

    public CompletableFuture<?> tidy() {
        return tidy(acceptor::doubtfulDuties);
    }

    /**
     * Asks the present owners which epochs are in force, again and again while that ends some duty. Gives the duties
     * that remain.
     */
    private CompletableFuture<Region> tidy(Supplier<Region> duties) {
        return node.host().work(duties).thenCompose(before -> {
            if (before.isEmpty()) {
                return completedFuture(before);
            }
            RegionBallot keys = new RegionBallot(before, Ballot.NONE);
            var questions = before.someKeys().stream()
                    .map(key -> Question.about(key, keys))
                    .toList();
            return node.ask(ShareMessages.SEARCH, questions, new Meter())
                    .thenCompose(answers -> node.host().work(() -> {
                        var unused = acceptor.accept(inForce(answers));
                        return duties.get();
                    }))
                    .thenCompose(after -> before.minus(after).isEmpty() ? completedFuture(after) : tidy(duties));
        });
    }

    private static Proposals inForce(Answers<SearchReply> answers) {
        List<Proposal> epochs = new ArrayList<>();
        for (Answers.Answer<SearchReply> answer : answers.list()) {
            for (RegionState regionState : answer.content().regionStates()) {
                Epoch epoch = regionState.state().epoch();
                if (epoch != null && epoch.inForce()) {
                    epochs.add(new Proposal(regionState.region(), epoch));
                }
            }
        }
        return new Proposals(epochs);
    }

    /** For a node that has left. Completes when it is neither replica nor acceptor of any key. */
    public CompletableFuture<Boolean> awaitRelease(int attempt) {
        return tidy(acceptor::duties).thenCompose(left -> {
            if (left.isEmpty()) {
                return completedFuture(true);
            }
            if (attempt == TRIES || node.routes().leafSet().peers().isEmpty()) {
                throw new KithException("no other node has taken over the keys of "
                        + node.identity().name());
            }
            return calls.after((node.settings().timeout().toNanos() / 20) << attempt)
                    .thenCompose(paused -> awaitRelease(attempt + 1));
        });
    }
}
