package org.kith.overlay.service;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.ring.Id;
import org.kith.overlay.share.Share;

/**
 * One peer's services. Until they are used they send nothing and keep next to nothing. Any thread may call them; their
 * futures complete on the node's thread, so wait with {@link org.kith.overlay.transport.Network#await}.
 */
public final class Services {
    private final OverlayNode node;
    private final Share share;
    private final Contents contents;
    private final long started;
    private volatile String name;
    private @Nullable OwnAdvertisements portfolio;
    private @Nullable Inboxes inboxes;

    /** To be made before the node starts. */
    public Services(OverlayNode node, Share share, Contents contents) {
        this.node = node;
        this.share = share;
        this.contents = contents;
        name = node.identity().name();
        started = node.host().network().nanos();
        share.serve(
                RendezvousStore.SERVICE,
                (records, orders) ->
                        new RendezvousStore(records, self(), node.host().network()).answer(orders));
        node.serveKeys(MemberQuery.SERVICE, looks -> new MemberQuery(this).answer(looks));
        node.serveKeys(Inboxes.SERVICE, letters -> inboxes().accept(letters));
        node.serve(
                PeerInformationService.SERVICE, (from, question) -> new PeerInformationService(this).answer(question));
    }

    public Groups groups() {
        return new GroupService(this);
    }

    public Discovery discovery() {
        return new DiscoveryService(this);
    }

    public Pipes pipes() {
        return new PipeService(this);
    }

    public PeerInformation information() {
        return new PeerInformationService(this);
    }

    public Contact self() {
        return new Contact(name, node.identity().domain(), node.peer());
    }

    /** For a peer that goes by another name than that of its identity, as one does that is named by its address. */
    @Internal
    public void rename(String newName) {
        name = newName;
    }

    /**
     * For a peer that has restarted: renews its memberships, pipes and advertisements now and from now on. Otherwise
     * that begins when a service is first used. It keeps trying until the peer's own records have come back.
     */
    public void resume() {
        node.host().execute(() -> portfolio().resume());
    }

    OverlayNode node() {
        return node;
    }

    Share share() {
        return share;
    }

    Contents contents() {
        return contents;
    }

    Duration uptime() {
        return Duration.ofNanos(node.host().network().nanos() - started);
    }

    /** Runs a task on the node's thread, once the peer knows what it had published before it last stopped. */
    <T> CompletableFuture<T> withPortfolio(Function<OwnAdvertisements, CompletableFuture<T>> task) {
        return node.onNode(() -> portfolio().recall().thenCompose(recalled -> task.apply(portfolio())));
    }

    private OwnAdvertisements portfolio() {
        if (portfolio == null) {
            portfolio = new OwnAdvertisements(this);
        }
        return portfolio;
    }

    /** On the node's thread only. */
    Inboxes inboxes() {
        if (inboxes == null) {
            inboxes = new Inboxes(this);
        }
        return inboxes;
    }

    /** Gives an order to the owner of a key. */
    CompletableFuture<RendezvousStore.Outcome> order(Id key, RendezvousStore.Order order, Meter meter) {
        return node.ask(RendezvousStore.SERVICE, List.of(Question.about(key, order)), meter)
                .thenApply(answers -> answers.orThrow().get(0).content());
    }

    Id keyOf(Group group) {
        return group.key(node.settings().scheme());
    }
}
