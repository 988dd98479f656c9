package org.kith.overlay.share.protocol;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.Int2ObjectArrayMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;

/** Calls to the share of any node. Those to this node's own take no message. On the node's thread. */
public final class ShareCalls {
    private final OverlayNode node;
    private final Int2ObjectMap<Function<?, ? extends CompletableFuture<?>>> own = new Int2ObjectArrayMap<>(8);

    /** Where searches have found acceptors, since an epoch may name an address that they have left. */
    private final Map<Id, Peer> located = new HashMap<>(0);

    public ShareCalls(OverlayNode node) {
        this.node = node;
    }

    public OverlayNode node() {
        return node;
    }

    public Peer self() {
        return node.peer();
    }

    public long now() {
        return node.host().network().nanos();
    }

    /** The handler runs on the worker, in turn with the records' reads and writes. */
    public <Q, A> void serve(Service<Q, A> service, Function<Q, A> handler) {
        offer(service, question -> node.host().work(() -> handler.apply(question)));
    }

    /** The handler runs on the worker, ahead of the reads and writes that wait. */
    public <Q, A> void serveUrgently(Service<Q, A> service, Function<Q, A> handler) {
        offer(service, question -> node.host().urgentWork(() -> handler.apply(question)));
    }

    /** The handler runs on the node's thread, and so must not touch the disk. */
    public <Q, A> void serveAtOnce(Service<Q, A> service, Function<Q, A> handler) {
        offer(service, question -> CompletableFuture.completedFuture(handler.apply(question)));
    }

    private <Q, A> void offer(Service<Q, A> service, Function<Q, CompletableFuture<A>> handler) {
        own.put(service.id(), handler);
        node.serve(service, (from, question) -> handler.apply(question));
    }

    public <Q, A> CompletableFuture<A> call(Peer to, Service<Q, A> service, Q question) {
        return call(to, service, question, new Meter());
    }

    @SuppressWarnings("unchecked") // offer() files each handler under its own service.
    public <Q, A> CompletableFuture<A> call(Peer to, Service<Q, A> service, Q question, Meter meter) {
        if (to.id().equals(self().id())) {
            return ((Function<Q, CompletableFuture<A>>) requireNonNull(own.get(service.id()))).apply(question);
        }
        return node.call(to, service, question, meter);
    }

    /** A peer at the address where it was last heard from. */
    public Peer current(Peer peer) {
        return node.routes().leafSet().peers().stream()
                .filter(leaf -> leaf.id().equals(peer.id()))
                .findFirst()
                .orElse(located.getOrDefault(peer.id(), peer));
    }

    public void located(Peer peer) {
        located.put(peer.id(), peer);
    }

    public void forgetLocations() {
        located.clear();
    }

    public CompletableFuture<Boolean> after(long nanos) {
        CompletableFuture<Boolean> over = new CompletableFuture<>();
        node.host().schedule(nanos, () -> over.complete(true));
        return over;
    }
}
