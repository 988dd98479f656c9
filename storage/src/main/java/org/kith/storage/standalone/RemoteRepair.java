package org.kith.storage.standalone;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.kith.overlay.Futures;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Service;
import org.kith.overlay.node.Service.Nothing;
import org.kith.overlay.ring.Cell;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.Audit;
import org.kith.storage.Audit.View;
import org.kith.storage.RdfPeer;
import org.kith.storage.Recovery;
import org.kith.storage.RepairRounds;

/** Settles or checks a whole overlay of standalone nodes, from any one of them, by asking each that it can reach. */
final class RemoteRepair {
    private static final Duration POLL = Duration.ofMillis(100);

    /** Asked again and again with one number, until the work that the first asking started is done. */
    private record Chore(long number, Recovery recovery) {}

    private record Outcome(boolean done, List<String> troubles) {}

    private record Fingerprint(@Fixed long hash) {}

    private static final Service<Chore, Outcome> TEND = Service.of(53, Chore.class, Outcome.class);
    private static final Service<Nothing, View> VIEW = Service.of(54, Nothing.class, View.class);
    private static final Service<Cell, Fingerprint> FINGERPRINT = Service.of(55, Cell.class, Fingerprint.class);

    private final OverlayNode node;
    private final Cache<Long, CompletableFuture<List<String>>> chores =
            CacheBuilder.newBuilder().maximumSize(RepairRounds.MOST_ROUNDS).build();

    /** The task does one node's upkeep at once, and says what is still amiss there. */
    RemoteRepair(RdfPeer peer, String name, Function<Recovery, List<String>> task, Executor blocking) {
        node = peer.node();
        node.serve(VIEW, (from, nothing) -> View.of(name, peer));
        node.serve(FINGERPRINT, (from, cell) -> peer.share().fingerprint(cell).thenApply(Fingerprint::new));
        node.serve(TEND, (from, chore) -> {
            var work = chores.asMap()
                    .computeIfAbsent(
                            chore.number,
                            number -> CompletableFuture.supplyAsync(() -> task.apply(chore.recovery), blocking));
            return work.isDone()
                    ? work.thenApply(troubles -> new Outcome(true, troubles))
                    : completedFuture(new Outcome(false, List.of()));
        });
    }

    /** Gives what is still amiss. */
    List<String> settle(Recovery recovery) {
        return RepairRounds.run(recovery, this::views, (views, allowed) -> {
            Set<String> troubles = tend(views, allowed);
            troubles.addAll(Audit.ringFaults(views()));
            return List.copyOf(troubles);
        });
    }

    private Set<String> tend(List<View> views, Recovery recovery) {
        Chore chore = new Chore(new SecureRandom().nextLong(), recovery);
        Set<String> troubles = new LinkedHashSet<>();
        for (List<View> busy = views; !busy.isEmpty(); ) {
            List<Outcome> outcomes = node.await(Futures.all(busy.stream()
                    .map(view -> node.call(view.self(), TEND, chore, new Meter())
                            .exceptionally(failure -> new Outcome(
                                    true,
                                    List.of(String.valueOf(
                                            Futures.cause(failure).getMessage())))))
                    .toList()));
            List<View> still = new ArrayList<>();
            for (int i = 0; i < busy.size(); i++) {
                troubles.addAll(outcomes.get(i).troubles);
                if (!outcomes.get(i).done) {
                    still.add(busy.get(i));
                }
            }
            busy = still;
            node.await(node.after(POLL));
        }
        return troubles;
    }

    List<String> check() {
        return new Audit(views(), (holder, cell) -> node.await(node.call(holder, FINGERPRINT, cell, new Meter())).hash)
                .faults();
    }

    /** Of everyone whom leaf sets lead to from here. */
    private List<View> views() {
        Map<Id, View> found = new TreeMap<>();
        Set<Peer> asked = new HashSet<>();
        for (List<Peer> wave = List.of(node.peer()); !wave.isEmpty(); ) {
            asked.addAll(wave);
            List<View> answers = node
                    .await(Futures.all(wave.stream()
                            .map(peer -> node.call(peer, VIEW, Service.NOTHING, new Meter())
                                    .handle((view, failure) -> Optional.ofNullable(view)))
                            .toList()))
                    .stream()
                    .flatMap(Optional::stream)
                    .toList();
            answers.forEach(view -> found.put(view.self().id(), view));
            wave = answers.stream()
                    .flatMap(view -> view.leafSet().stream())
                    .distinct()
                    .filter(peer -> !asked.contains(peer))
                    .toList();
        }
        return List.copyOf(found.values());
    }
}
