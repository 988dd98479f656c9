package org.kith.storage.standalone;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.line.Caller;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.transport.Endpoint;
import org.kith.storage.RdfPeer;
import org.kith.storage.standalone.Census.Card;

/**
 * Brings a node into its overlay. Contacts are first asked which overlay they are in: two that grew apart each claim to
 * hold all records of every key, so joining them would lose some without a word.
 */
final class Arrival {
    private final RdfPeer peer;
    private final Affiliation affiliation;
    private final Executor blocking;
    private final Consumer<String> warnings;

    Arrival(RdfPeer peer, Affiliation affiliation, Executor blocking, Consumer<String> warnings) {
        this.peer = peer;
        this.affiliation = affiliation;
        this.blocking = blocking;
        this.warnings = warnings;
    }

    void run(List<Endpoint> contacts) {
        boolean isNew = affiliation.overlay().isEmpty();
        if (isNew && contacts.isEmpty()) {
            affiliation.found();
        }
        List<String> silences = new ArrayList<>();
        Optional<Peer> member = firstMember(contacts, silences);
        if (member.isEmpty() && isNew && !contacts.isEmpty()) {
            throw new KithException("cannot join: " + silences.get(0));
        }
        if (member.isEmpty()) {
            startAlone(silences);
        } else {
            affiliation.remember(List.of(member.get()));
            await(peer.join(List.of(member.get().address())));
        }
    }

    /** The first of the contacts and acquaintances to answer as a member, if any does. */
    private Optional<Peer> firstMember(List<Endpoint> contacts, List<String> silences) {
        BlockingQueue<Endpoint> finished = new LinkedBlockingQueue<>();
        Map<Endpoint, CompletableFuture<Card>> cards = new LinkedHashMap<>();
        Stream.concat(
                        contacts.stream(),
                        affiliation.acquaintances().stream().map(known -> Endpoint.parse(known.address())))
                .filter(other -> !other.address().equals(peer.node().peer().address()))
                .distinct()
                .forEach(other -> cards.put(other, CompletableFuture.supplyAsync(() -> ask(other), blocking)));
        cards.forEach(
                (other, card) -> Futures.then(card, answer -> finished.add(other), failure -> finished.add(other)));
        for (int heard = 0; heard < cards.size(); heard++) {
            Endpoint other = take(finished);
            Card card;
            try {
                card = await(requireNonNull(cards.get(other)));
            } catch (KithException e) {
                silences.add(String.valueOf(e.getMessage()));
                continue;
            }
            if (affiliation.overlay().isEmpty()) {
                affiliation.enter(card.overlay());
            }
            if (card.overlay().equals(affiliation.overlay())) {
                return Optional.of(card.self());
            } else if (contacts.contains(other)) {
                throw new KithException("--join " + other + " is in another overlay than this --data folder, and two"
                        + " overlays cannot merge; join with a new folder, and load the data again");
            } else {
                silences.add(other + " is in another overlay now");
            }
        }
        return Optional.empty();
    }

    private static Card ask(Endpoint other) {
        try (var caller = new Caller(other)) {
            Card card = caller.call(Census.WHO, Service.NOTHING);
            if (card.overlay().isEmpty()) {
                throw new KithException(other + " has not joined an overlay yet; wait for its 'ready'");
            }
            return card;
        }
    }

    /** Only a founder starts out with all keys. Any other node holds what it held, and refuses questions on the rest. */
    private void startAlone(List<String> silences) {
        CompletableFuture<?> started =
                affiliation.isFounder() ? peer.found() : peer.node().found();
        await(started);
        if (!silences.isEmpty()) {
            warnings.accept(
                    "starting alone, so answers are incomplete until the other nodes are back: " + silences.get(0));
        }
    }

    private static Endpoint take(BlockingQueue<Endpoint> queue) {
        try {
            return queue.take();
        } catch (InterruptedException e) {
            throw new CancellationException("cancelled");
        }
    }

    private <T> T await(CompletableFuture<T> future) {
        return peer.node().host().network().await(future);
    }
}
