package org.kith.storage.standalone;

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
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Registry.TaskId;
import org.kith.overlay.node.Service;
import org.kith.overlay.node.Service.Nothing;
import org.kith.overlay.ring.Cell;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.overlay.rpc.TaskServer;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.Audit;
import org.kith.storage.Audit.View;
import org.kith.storage.RdfPeer;
import org.kith.storage.Recovery;
import org.kith.storage.RepairRounds;

/** Settles or checks a whole overlay of standalone nodes, from any one of them, by asking each that it can reach. */
final class RemoteRepair {
    private record Troubles(List<String> list) {}

    private record Fingerprint(@Fixed long hash) {}

    private static final RemoteTask<Recovery, Troubles> REPAIR =
            RemoteTask.of(TaskId.REPAIR, Recovery.class, Troubles.class).onlyOnce();
    private static final Service<Nothing, View> VIEW = Service.of(ServiceId.AUDIT_VIEW, Nothing.class, View.class);
    private static final Service<Cell, Fingerprint> FINGERPRINT =
            Service.of(ServiceId.AUDIT_FINGERPRINT, Cell.class, Fingerprint.class);

    private final OverlayNode node;
    private final TaskServer tasks;

    /** The task runs one node's upkeep now, and returns the problems that remain there. */
    RemoteRepair(RdfPeer peer, String name, Function<Recovery, List<String>> task, Executor blocking) {
        node = peer.node();
        node.serve(VIEW, (from, nothing) -> View.of(name, peer));
        node.serve(FINGERPRINT, (from, cell) -> peer.share().fingerprint(cell).thenApply(Fingerprint::new));
        tasks = peer.tasks();
        tasks.offer(
                REPAIR,
                (job, recovery) -> CompletableFuture.supplyAsync(() -> new Troubles(task.apply(recovery)), blocking)
                        .whenCompleteAsync((troubles, failure) -> {}, node.host()::execute));
    }

    /** Returns the problems that remain. */
    List<String> settle(Recovery recovery) {
        return RepairRounds.run(recovery, this::views, (views, allowed) -> {
            Set<String> troubles = repair(views, allowed);
            troubles.addAll(Audit.ringFaults(views()));
            return List.copyOf(troubles);
        });
    }

    /** Has all the nodes do their upkeep side by side. */
    private Set<String> repair(List<View> views, Recovery recovery) {
        Job job = tasks.begin(new Meter(), new Meter());
        Set<String> troubles = new LinkedHashSet<>();
        node.await(node.onNode(() -> Futures.all(views.stream()
                        .map(view -> job.send(view.self(), REPAIR, recovery)
                                .exceptionally(failure -> new Troubles(List.of(
                                        String.valueOf(Futures.cause(failure).getMessage())))))
                        .toList())))
                .forEach(some -> troubles.addAll(some.list));
        return troubles;
    }

    List<String> check() {
        return new Audit(views(), (holder, cell) -> node.await(node.call(holder, FINGERPRINT, cell, new Meter())).hash)
                .faults();
    }

    /** The views of all nodes that can be reached from here through leaf sets. */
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
