package org.kith.overlay.node;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.kith.overlay.Futures;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Protocol.Announcement;
import org.kith.overlay.node.Protocol.Around;
import org.kith.overlay.node.Protocol.Directions;
import org.kith.overlay.node.Protocol.Pong;
import org.kith.overlay.node.Service.Nothing;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.LinkTable;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Span;
import org.kith.overlay.routing.Routes;
import org.kith.overlay.routing.RoutingScheme;

/** Arriving, leaving, and answering others who do. */
final class JoinAndLeave {

    private final PendingRequests requests;
    private final Router router;
    private final Membership membership;
    private final RoutingScheme scheme;

    JoinAndLeave(
            PendingRequests requests, Router router, Membership membership, Handlers handlers, RoutingScheme scheme) {
        this.requests = requests;
        this.router = router;
        this.membership = membership;
        this.scheme = scheme;
        handlers.serve(Protocol.FIND, (from, nothing) -> completedFuture(directions(from.id())));
        handlers.serve(Protocol.LOOK, (from, nothing) -> completedFuture(around()));
        handlers.serveKeys(
                Protocol.LOCATE,
                keys -> completedFuture(keys.stream()
                        .map(key -> key.content().withBridges()
                                ? around()
                                : new Around(
                                        membership.routes().leafSet().leaves().peers()))
                        .toList()));
        handlers.serveKeys(Protocol.PING, keys -> completedFuture(Collections.nCopies(keys.size(), pong())));
        handlers.serve(Protocol.PING, (from, nothing) -> {
            membership.noticedBy(from);
            return completedFuture(pong());
        });
        handlers.serve(Protocol.HELLO, (from, hello) -> {
            Around before = new Around(
                    hello.news(from.id(), membership.routes().leafSet().peers()));
            membership.meet(from);
            return completedFuture(before);
        });
        handlers.serve(Protocol.GOODBYE, (from, heirs) -> {
            membership.lose(from, heirs.peers());
            return completedFuture(Service.NOTHING);
        });
        handlers.serveKeys(Protocol.ANNOUNCE, this::announced);
    }

    private Around around() {
        return new Around(membership.routes().leafSet().peers());
    }

    private Pong pong() {
        return new Pong(membership.routes().tables().reach());
    }

    private Directions directions(Id newcomer) {
        Routes routes = membership.routes();
        List<Peer> peers = new ArrayList<>(routes.leafSet().peers());
        for (LinkTable table : List.of(routes.tables().near(), routes.tables().far())) {
            int nearest = table.nearest(newcomer.domain(), newcomer.position());
            if (nearest >= 0) {
                peers.add(table.peer(nearest));
            }
        }
        return new Directions(scheme.name(), peers, router.nextHop(routes, newcomer, Integer.MAX_VALUE));
    }

    private CompletableFuture<List<Nothing>> announced(List<Question<Announcement>> news) {
        Announcement announcement = news.get(0).content();
        if (announcement.leaving()) {
            membership.lose(announcement.node(), announcement.around());
        } else {
            membership.meet(announcement.node());
        }
        return completedFuture(Collections.nCopies(news.size(), Service.NOTHING));
    }

    /** Completes when the node has its leaf set, and its members have it. Says whether it founded its domain. */
    CompletableFuture<Boolean> enter(List<String> contacts) {
        long domain = requests.self().id().domain();
        return new JoinWalk(requests, scheme.name()).through(contacts).thenCompose(found -> {
            membership.hear(found);
            return membership
                    .quiet()
                    .thenApply(quiet -> found.isEmpty() || found.get(0).id().domain() != domain);
        });
    }

    /** Tells every node of the two adjacent domains, whose keys this domain takes or gives back. */
    CompletableFuture<Boolean> announce(boolean leaving) {
        LeafSet leafSet = membership.routes().leafSet();
        Announcement announcement = new Announcement(requests.self(), leaving, leafSet.peers());
        List<Question<Announcement>> questions = Stream.of(true, false)
                .map(leafSet::adjacentDomain)
                .distinct()
                .filter(domain -> domain != leafSet.self().domain())
                .map(domain -> new Question<>(Span.whole(domain), announcement))
                .toList();
        return new RoutedRequest<>(requests, router, Protocol.ANNOUNCE, questions, new Meter(), false)
                .start()
                .thenApply(answers -> true);
    }

    /** Completes when all who might send here have been told, or have stayed silent. */
    CompletableFuture<Boolean> leave() {
        Routes routes = membership.routes();
        Set<Peer> told = new LinkedHashSet<>(routes.neighbours());
        told.addAll(membership.admirers());
        List<CompletableFuture<Boolean>> goodbyes =
                told.stream().map(this::sayGoodbye).toList();
        boolean lastOfDomain = routes.leafSet().leaves().size() == 0;
        CompletableFuture<Boolean> all =
                Futures.all(goodbyes).thenCompose(done -> lastOfDomain ? announce(true) : completedFuture(true));
        membership.leave();
        return all;
    }

    CompletableFuture<Boolean> sayGoodbye(Peer to) {
        return DirectRequest.start(requests, to, Protocol.GOODBYE, around())
                .handle((reply, failure) -> failure == null);
    }
}
