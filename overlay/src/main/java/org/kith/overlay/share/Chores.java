package org.kith.overlay.share;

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
import org.kith.overlay.share.Messages.Keys;
import org.kith.overlay.share.Messages.Line;
import org.kith.overlay.share.Messages.Proposal;
import org.kith.overlay.share.Messages.Proposals;
import org.kith.overlay.share.Messages.Sighting;

/** A share's periodic work: renews its lease, and gives up duties whose end it has missed. On the node's thread. */
final class Chores {
    private static final int TICKS_PER_TIDYING = 16;

    /** The neighbours of a node that has left need some rounds to take over. The pauses add up to 50 timeouts. */
    private static final int TRIES = 10;

    private final Links links;
    private final OverlayNode node;
    private final Ledger ledger;
    private final Keeper keeper;
    private int ticks;

    Chores(Links links, Ledger ledger, Keeper keeper) {
        this.links = links;
        this.ledger = ledger;
        this.keeper = keeper;
        node = links.node();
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
        Tenure tenure = keeper.tenure();
        if (tenure != null) {
            var unused = tenure.renew();
        }
        if (++ticks % TICKS_PER_TIDYING == 0) {
            Futures.detach(tidy());
        }
        node.host().schedule(node.settings().upkeep().toNanos(), this::tick);
    }

    CompletableFuture<?> tidy() {
        return tidy(ledger::doubtfulDuties);
    }

    /** Asks the present owners which terms are in force, for as long as that ends some duty. Gives those that stay. */
    private CompletableFuture<Region> tidy(Supplier<Region> duties) {
        return node.host().work(duties).thenCompose(before -> {
            if (before.isEmpty()) {
                return completedFuture(before);
            }
            Keys keys = new Keys(before, Ballot.NONE);
            var questions = before.someKeys().stream()
                    .map(key -> Question.about(key, keys))
                    .toList();
            return node.ask(Messages.SEARCH, questions, new Meter())
                    .thenCompose(answers -> node.host().work(() -> {
                        var unused = ledger.accept(inForce(answers));
                        return duties.get();
                    }))
                    .thenCompose(after -> before.minus(after).isEmpty() ? completedFuture(after) : tidy(duties));
        });
    }

    private static Proposals inForce(Answers<Sighting> answers) {
        List<Proposal> terms = new ArrayList<>();
        for (Answers.Answer<Sighting> answer : answers.list()) {
            for (Line line : answer.content().lines()) {
                Term term = line.slot().term();
                if (term != null && term.inForce()) {
                    terms.add(new Proposal(line.region(), term));
                }
            }
        }
        return new Proposals(terms);
    }

    /** For a node that has left. Completes when no term counts on it any more. */
    CompletableFuture<Boolean> beRelieved(int attempt) {
        return tidy(ledger::duties).thenCompose(left -> {
            if (left.isEmpty()) {
                return completedFuture(true);
            }
            if (attempt == TRIES || node.routes().leafSet().peers().isEmpty()) {
                throw new KithException("no other node has taken over the keys of "
                        + node.identity().name());
            }
            return links.after((node.settings().timeout().toNanos() / 20) << attempt)
                    .thenCompose(paused -> beRelieved(attempt + 1));
        });
    }
}
