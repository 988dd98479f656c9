package org.kith.overlay.service;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.transport.Network;

/** Both ends of the questions that a peer answers about itself. */
record PeerInformationService(Services services) implements PeerInformation {
    static final Service<Wanted, Told> SERVICE = Service.of(ServiceId.PEER_INFORMATION, Wanted.class, Told.class);

    record Wanted(boolean report) {}

    record Told(@Nullable Report report) {}

    @Override
    public CompletableFuture<Report> report(Peer peer, Meter meter) {
        return ask(peer, new Wanted(true), meter).thenApply(told -> requireNonNull(told.report));
    }

    @Override
    public CompletableFuture<Duration> ping(Peer peer, Meter meter) {
        Network network = services.node().host().network();
        return services.node().onNode(() -> {
            long start = network.nanos();
            return ask(peer, new Wanted(false), meter).thenApply(told -> Duration.ofNanos(network.nanos() - start));
        });
    }

    private CompletableFuture<Told> ask(Peer peer, Wanted wanted, Meter meter) {
        OverlayNode node = services.node();
        return peer.equals(node.peer()) ? node.onNode(() -> answer(wanted)) : node.call(peer, SERVICE, wanted, meter);
    }

    CompletableFuture<Told> answer(Wanted wanted) {
        if (!wanted.report) {
            return completedFuture(new Told(null));
        }
        OverlayNode node = services.node();
        return services.share()
                .inspect(services.contents()::storage)
                .thenApply(storage -> new Told(new Report(
                        services.self(), services.uptime().toMillis(), node.sent(), node.received(), storage)));
    }
}
