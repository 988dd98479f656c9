package org.kith.overlay.node;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.kith.overlay.Cost;
import org.kith.overlay.Futures;
import org.kith.overlay.Meter;
import org.kith.overlay.message.Item;
import org.kith.overlay.message.Message;
import org.kith.overlay.message.Step;
import org.kith.overlay.message.Trail;
import org.kith.overlay.ring.Cell;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.LinkTable;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Span;
import org.kith.overlay.routing.Routes;
import org.kith.overlay.routing.RoutingScheme;

/** Moves routed messages on: answers the items that this node owns, and splits the rest by their next hop. */
final class Router {
    /** Far above any real route. It only ends a message that changing tables have sent round in a circle. */
    private static final int MOST_HOPS = 1024;

    /** Timeouts are set at ten times the longest delay or more, so a round trip fits in a quarter. */
    private static final int PATIENCE_PER_TIMEOUT = 4;

    private final PendingRequests requests;
    private final Membership membership;
    private final Handlers handlers;
    private final RoutingScheme scheme;
    private final Peer self;

    Router(PendingRequests requests, Membership membership, Handlers handlers, RoutingScheme scheme) {
        this.requests = requests;
        this.membership = membership;
        this.handlers = handlers;
        this.scheme = scheme;
        self = requests.self();
    }

    void receive(Message.Routed routed, int bytes) {
        if (routed.trail().hops() < MOST_HOPS) {
            dispatch(routed.with(routed.items(), routed.trail().plus(1, 1, bytes)));
        }
    }

    void dispatch(Message.Routed routed) {
        Routes routes = membership.routes();
        int hops = routed.trail().hops();
        if (routed.items().size() == 1 && routed.items().get(0).span().isKey()) {
            pass(routed, nextHop(routes, routed.items().get(0).span().first(), hops));
            return;
        }
        Map<Peer, List<Item>> byHop = new LinkedHashMap<>();
        for (Item item : routed.items()) {
            Span span = item.span();
            if (span.isKey() || !hosts(routes, span.domain())) {
                byHop.computeIfAbsent(nextHop(routes, span.first(), hops), peer -> new ArrayList<>())
                        .add(item);
            } else {
                split(routes, item, byHop);
            }
        }
        Trail trail = routed.trail();
        for (Map.Entry<Peer, List<Item>> branch : byHop.entrySet()) {
            pass(routed.with(branch.getValue(), trail), branch.getKey());
            trail = trail.branch();
        }
    }

    private boolean hosts(Routes routes, long domain) {
        LeafSet leafSet = routes.leafSet();
        return leafSet.cell().domains().contains(domain) && !membership.hasLeft();
    }

    /** This node itself when it is the owner. */
    Peer nextHop(Routes routes, Id key, int hops) {
        if (membership.hasLeft()) {
            return routes.leafSet().peers().stream().min(Peer.nearestTo(key)).orElse(self);
        }
        Cell cell = routes.leafSet().cell();
        if (!cell.domains().contains(key.domain())) {
            return scheme.across(routes, key, hops);
        }
        return cell.positions().contains(key.position()) ? self : scheme.within(routes, key.position());
    }

    /**
     * Gives each known node of this ring the part of a span that is routed through it, so a broadcast forms a tree. The
     * next hop changes only halfway between two known nodes or, where routes run one way round, at a node.
     */
    private void split(Routes routes, Item item, Map<Peer, List<Item>> byHop) {
        List<Peer> known = new ArrayList<>(List.of(self));
        known.addAll(routes.leafSet().leaves().peers());
        known.addAll(routes.tables().near().peers());
        LinkTable ring = LinkTable.ofPeers(known);
        Span span = item.span();
        long start = span.from();
        Peer hop = nextHop(routes, span.first(), 0);
        for (long from = start; ; ) {
            int nearest = ring.nearestIn(self.id().domain(), from);
            long at = ring.position(nearest);
            long last = ring.positions(nearest).last();
            last = from < at && (last < from || at <= last) ? at - 1 : last;
            long to = last < from || ring.size() == 1 ? span.to() : Math.min(last, span.to());
            from = to + 1;
            Peer next = to == span.to() ? null : nextHop(routes, new Id(span.domain(), from), 0);
            if (!hop.equals(next)) {
                byHop.computeIfAbsent(hop, peer -> new ArrayList<>())
                        .add(new Item(item.index(), new Span(span.domain(), start, to), item.payload()));
                if (next == null) {
                    return;
                }
                start = from;
                hop = next;
            }
        }
    }

    private void pass(Message.Routed routed, Peer next) {
        if (next.id().equals(self.id())) {
            handlers.deliver(routed);
        } else if (routed.careful()) {
            checkThenForward(routed, next);
        } else {
            forward(routed, next);
        }
    }

    /** A table's link is only a short cut, so one that is slow to answer is gone round. A leaf is waited for. */
    private void checkThenForward(Message.Routed routed, Peer next) {
        Meter check = new Meter();
        Supplier<Message.Routed> charged = () -> {
            Cost cost = check.cost(0);
            return routed.with(routed.items(), routed.trail().plus(0, cost.messages(), cost.bytes()));
        };
        var ping = DirectRequest.start(requests, next.address(), next.id(), Protocol.PING, Service.NOTHING, check);
        CompletableFuture<Boolean> alive = new CompletableFuture<>();
        Futures.then(ping, pong -> alive.complete(true), silence -> {
            membership.miss(next);
            alive.complete(false);
        });
        requests.host().schedule(requests.timeout() / PATIENCE_PER_TIMEOUT, () -> {
            if (!alive.isDone() && !membership.routes().leafSet().contains(next)) {
                Runnable putBack = membership.setAside(next);
                Futures.then(ping, pong -> putBack.run(), silence -> {});
                alive.complete(false);
            }
        });
        Futures.detach(alive.thenAccept(answered -> {
            if (answered) {
                forward(charged.get(), next);
            } else {
                dispatch(charged.get());
            }
        }));
    }

    /** Whether even a first try should check each hop. */
    boolean isSuspicious() {
        return membership.isSuspicious();
    }

    private void forward(Message.Routed routed, Peer next) {
        Trail trail = routed.trail();
        requests.send(
                next,
                trail.traced()
                        ? routed.with(
                                routed.items(),
                                trail.then(new Step(next, membership.routes().via(next))))
                        : routed);
    }
}
