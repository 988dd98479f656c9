package org.kith.overlay.node;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.Sets;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.random.RandomGenerator;
import org.kith.overlay.Futures;
import org.kith.overlay.Meter;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Link;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.routing.Prober;
import org.kith.overlay.routing.Routes;

/**
 * Sends a routing scheme's probes as messages, and adds what they cost to a meter.
 *
 * @param hasty whether it trusts that peers live in place of pinging them, which saves most of a round's messages
 */
record MessageProber(
        PendingRequests requests,
        Router router,
        Membership membership,
        RandomGenerator random,
        Meter meter,
        boolean hasty)
        implements Prober {
    MessageProber inHaste() {
        return new MessageProber(requests, router, membership, random, meter, true);
    }

    @Override
    public Routes routes() {
        return membership.routes();
    }

    @Override
    public CompletableFuture<List<Sighting>> locate(List<Id> keys, boolean withBridges) {
        var questions = keys.stream()
                .map(key -> Question.about(key, new Protocol.Look(withBridges)))
                .toList();
        return new RoutedRequest<>(requests, router, Protocol.LOCATE, questions, meter, false)
                .start()
                .thenApply(answers -> answers.list().stream()
                        .sorted(Comparator.comparingInt(Answers.Answer::index))
                        .map(answer -> new Sighting(
                                keys.get(answer.index()),
                                answer.owner(),
                                answer.content().peers()))
                        .toList());
    }

    @Override
    public CompletableFuture<List<Peer>> visit(Peer peer) {
        if (peer.id().equals(requests.self().id())) {
            return completedFuture(routes().leafSet().peers());
        }
        return DirectRequest.start(requests, peer.address(), peer.id(), Protocol.LOOK, Service.NOTHING, meter)
                .handle((reply, failure) -> failure == null ? reply.content().peers() : List.of());
    }

    @Override
    public CompletableFuture<List<Link>> measure(Collection<Peer> peers) {
        Set<Id> seen = Sets.newHashSet(requests.self().id());
        List<Peer> others = peers.stream().filter(peer -> seen.add(peer.id())).toList();
        if (hasty) {
            return completedFuture(others.stream().map(Link::to).toList());
        }
        List<CompletableFuture<Optional<Link>>> pings = new ArrayList<>();
        for (Peer peer : others) {
            pings.add(DirectRequest.start(requests, peer.address(), peer.id(), Protocol.PING, Service.NOTHING, meter)
                    .handle((reply, failure) -> failure == null
                            ? Optional.of(new Link(
                                    peer,
                                    Ints.saturatedCast(reply.nanos() / 1000),
                                    reply.content().reach()))
                            : Optional.empty()));
        }
        return Futures.all(pings)
                .thenApply(links -> links.stream().flatMap(Optional::stream).toList());
    }
}
