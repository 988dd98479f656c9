package org.kith.storage.standalone;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.node.Service.Nothing;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.transport.Endpoint;
import org.kith.storage.RdfPeer;

/** How standalone nodes describe themselves, and a walk along the leaf sets that asks them all. */
final class Census {
    static final Service<Nothing, Introduction> WHO =
            Service.of(ServiceId.CENSUS_WHO, Nothing.class, Introduction.class);
    private static final Service<Nothing, Count> ENTRIES =
            Service.of(ServiceId.CENSUS_ENTRIES, Nothing.class, Count.class);

    record Introduction(String overlay, Peer self, Domain domain, List<Peer> leafSet, String rule) {}

    private record Count(long entries) {}

    private final OverlayNode node;

    Census(RdfPeer peer, OverlayMembership membership, Executor blocking) {
        node = peer.node();
        node.serve(
                WHO,
                (from, nothing) -> completedFuture(new Introduction(
                        membership.overlay(),
                        node.peer(),
                        node.identity().domain(),
                        node.routes().leafSet().peers(),
                        peer.placement().toString())));
        node.serve(
                ENTRIES,
                (from, nothing) -> CompletableFuture.supplyAsync(() -> new Count(peer.entries()), blocking)
                        .whenCompleteAsync((count, failure) -> {}, node.host()::execute));
    }

    Optional<Domain> domain(Peer peer) {
        return node.await(ask(peer, WHO, new Meter())).map(Introduction::domain);
    }

    /** Everyone whom leaf sets lead to from these peers, by name. */
    List<NodeStatus> take(List<Peer> from, Meter meter) {
        Map<Id, NodeStatus> found = new HashMap<>();
        Set<Peer> asked = new HashSet<>();
        List<Peer> wave = from.stream().filter(asked::add).toList();
        while (!wave.isEmpty()) {
            var introductions = wave.stream().map(peer -> ask(peer, WHO, meter)).toList();
            var counts = wave.stream().map(peer -> ask(peer, ENTRIES, meter)).toList();
            List<Peer> named = new ArrayList<>();
            for (int i = 0; i < wave.size(); i++) {
                Optional<Introduction> introduction = node.await(introductions.get(i));
                introduction.ifPresent(answer -> named.addAll(answer.leafSet()));
                var status = new NodeStatus(
                        Endpoint.show(wave.get(i).address()),
                        wave.get(i).id(),
                        introduction.map(Introduction::domain).orElse(null),
                        introduction.isPresent(),
                        node.await(counts.get(i)).map(Count::entries).orElse(0L));
                // A node that has moved to another port is also known by its old one for a while.
                found.merge(status.id(), status, (one, other) -> one.alive() ? one : other);
            }
            wave = named.stream().filter(asked::add).toList();
        }
        return found.values().stream()
                .sorted(Comparator.comparing(NodeStatus::name))
                .toList();
    }

    private <A> CompletableFuture<Optional<A>> ask(Peer peer, Service<Nothing, A> service, Meter meter) {
        return node.call(peer, service, Service.NOTHING, meter)
                .handle((answer, failure) -> Optional.ofNullable(answer));
    }
}
