package org.kith.overlay.node;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Protocol.Around;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.Link;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.routing.Routes;
import org.kith.overlay.routing.RoutingTables;

/**
 * Keeps a node's routes. A peer enters the leaf set only when it has itself been heard from, so the dead do not live
 * on in gossip: a rumour of a better neighbour is followed up with a greeting, whose answer brings new rumours, until
 * none is left. Joining, repair and upkeep are all this one loop.
 */
final class Membership {
    /** Room for all who ping or greet a node in one round of their upkeep. */
    private static final int ADMIRERS = 400;

    /** Two whole leaf sets. */
    private static final int MOST_MISSING = 28;

    private static final int SUSPECT_TIMEOUTS = 30;

    private final PendingRequests requests;
    private final @Nullable Peer[] admirers = new Peer[ADMIRERS];
    private final Set<Peer> rumours = new LinkedHashSet<>(0);
    private final Set<Peer> greeting = new HashSet<>(0);
    private final Set<Peer> silent = new HashSet<>(0);
    private final List<Runnable> cellListeners = new ArrayList<>(0);
    private final List<Runnable> leafSetListeners = new ArrayList<>(0);

    /** Former leaves and bridges that fell silent, oldest first. They may only be cut off. */
    private final Deque<Peer> missing = new ArrayDeque<>(0);

    private final Meter greetings = new Meter();
    private CompletableFuture<Boolean> quiet = completedFuture(true);
    private volatile Routes routes;
    private volatile boolean left;
    private int oldestAdmirer;
    private int builds;
    private int salt;
    private long suspectUntil;

    Membership(PendingRequests requests) {
        this.requests = requests;
        suspectUntil = requests.now();
        routes = Routes.alone(requests.self().id());
        requests.onDoubt(peer -> {
            if (routes.leafSet().contains(peer)) {
                greet(List.of(peer));
            }
        });
    }

    /** From any thread. */
    Routes routes() {
        return routes;
    }

    boolean hasLeft() {
        return left;
    }

    void leave() {
        left = true;
        cellListeners.forEach(Runnable::run);
    }

    void onCellChange(Runnable listener) {
        cellListeners.add(listener);
    }

    void onLeafSetChange(Runnable listener) {
        leafSetListeners.add(listener);
    }

    private void adopt(RoutingTables tables) {
        routes = new Routes(routes.leafSet(), tables);
    }

    private void adopt(LeafSet leafSet) {
        LeafSet old = routes.leafSet();
        if (leafSet != old) {
            routes = new Routes(leafSet, routes.tables());
            if (!leafSet.cell().equals(old.cell())) {
                cellListeners.forEach(Runnable::run);
            }
            leafSetListeners.forEach(Runnable::run);
        }
    }

    void noticedBy(Peer peer) {
        admirers[oldestAdmirer] = peer;
        oldestAdmirer = (oldestAdmirer + 1) % ADMIRERS;
    }

    /** The peers that were last in touch, and so may route through this node although it does not through them. */
    Collection<Peer> admirers() {
        return Arrays.stream(admirers).filter(Objects::nonNull).toList();
    }

    /** A member has been heard from. */
    void meet(Peer peer) {
        noticedBy(peer);
        missing.removeIf(gone -> gone.id().equals(peer.id()));
        adopt(routes.leafSet().with(List.of(peer)));
    }

    /** Completes when no greeting is under way, and never fails. */
    CompletableFuture<Boolean> quiet() {
        return quiet;
    }

    /** What all greetings so far have cost. */
    long greetingBytes() {
        return greetings.cost(0).bytes();
    }

    /** Follows up rumours. */
    void hear(Collection<Peer> peers) {
        LeafSet known = routes.leafSet();
        for (Peer peer : peers) {
            if (known.mayAdmit(peer.id()) && !known.contains(peer) && !silent.contains(peer)) {
                rumours.add(peer);
            }
        }
        rumours.removeIf(peer -> !known.mayAdmit(peer.id()) || known.contains(peer));
        if (!rumours.isEmpty()) {
            greet(known.with(rumours).peers().stream()
                    .filter(peer -> !known.contains(peer))
                    .toList());
        }

        if (greeting.isEmpty()) {
            rumours.clear();
            silent.clear();
            quiet.complete(true);
        }
    }

    /** Checks that the peers live, and that they and this node agree on who lies between. */
    void greet(List<Peer> peers) {
        for (Peer peer : peers) {
            if (left || !greeting.add(peer)) {
                continue;
            }
            if (quiet.isDone()) {
                quiet = new CompletableFuture<>();
            }
            Futures.then(
                    DirectRequest.start(
                            requests,
                            peer.address(),
                            peer.id(),
                            Protocol.HELLO,
                            Hello.of(routes.leafSet(), silent, ++salt),
                            greetings),
                    reply -> greeted(peer, reply.content()),
                    failure -> {
                        greeting.remove(peer);
                        miss(peer);
                    });
        }
    }

    /** Checks only that a member of the leaf set lives. */
    void ping(Peer peer) {
        Futures.then(
                DirectRequest.start(requests, peer, Protocol.PING, Service.NOTHING), pong -> {}, silence -> miss(peer));
    }

    private void greeted(Peer peer, Around around) {
        greeting.remove(peer);
        if (!silent.contains(peer)) {
            meet(peer);
        }
        hear(around.peers());
    }

    /** A peer has fallen silent. */
    void miss(Peer peer) {
        suspectUntil = requests.now() + SUSPECT_TIMEOUTS * requests.timeout();
        if (routes.leafSet().contains(peer)) {
            addMissing(peer);
        }
        lose(peer, List.of());
    }

    void addMissing(Peer peer) {
        missing.remove(peer);
        missing.add(peer);
        if (missing.size() > MOST_MISSING) {
            missing.removeFirst();
        }
    }

    List<Peer> missing() {
        return List.copyOf(missing);
    }

    /** A peer that was silent has answered. */
    void found(Peer peer) {
        silent.remove(peer);
        missing.remove(peer);
    }

    /** Those who know best who takes a lost peer's place: the nearest to it, and the outermost leaf on its side. */
    private List<Peer> informants(Peer lost, LeafSet before) {
        Id self = before.self();
        List<Peer> clockwise = before.leaves().peers().stream()
                .sorted(Comparator.comparingLong(leaf -> leaf.id().position() - self.position() + Long.MIN_VALUE))
                .toList();
        int at = clockwise.indexOf(lost);
        List<Peer> side = at < LeafSet.SIDE ? clockwise : Lists.reverse(clockwise);
        Stream<Peer> outermost =
                at < 0 ? Stream.empty() : side.stream().skip(LeafSet.SIDE - 1).limit(1);
        Stream<Peer> nearest = routes.leafSet().peers().stream()
                .sorted(Peer.nearestTo(lost.id()))
                .limit(at < 0 ? 2 : 1);
        return Stream.concat(nearest, outermost)
                .filter(routes.leafSet()::contains)
                .distinct()
                .toList();
    }

    /**
     * Takes a table's link out while its peer is slow to answer. Gives what puts it back, unless the tables have been
     * built anew by then.
     */
    Runnable setAside(Peer peer) {
        Optional<Link> link = routes.tables().linkTo(peer);
        int before = builds;
        adopt(routes.tables().without(peer));
        return () -> link.filter(found -> builds == before)
                .ifPresent(found -> adopt(routes.tables().with(found, routes.self())));
    }

    void adoptNew(RoutingTables tables) {
        builds++;
        adopt(tables);
    }

    /** Whether peers have lately been falling silent. */
    boolean isSuspicious() {
        return suspectUntil - requests.now() > 0;
    }

    /** A peer is dead or has left. A gap in the leaf set is filled from its heirs, the tables and the other leaves. */
    void lose(Peer peer, List<Peer> heirs) {
        LeafSet before = routes.leafSet();
        silent.add(peer);
        rumours.remove(peer);
        adopt(routes.tables().without(peer));
        adopt(routes.leafSet().without(peer));
        List<Peer> candidates = new ArrayList<>(heirs);
        if (before.contains(peer)) {
            candidates.addAll(routes.tables().peers());
            greet(informants(peer, before));
        }
        hear(candidates);
    }
}
