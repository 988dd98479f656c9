package org.kith.storage.association.baseline.gateway;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.node.Registry.TaskId;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.storage.association.graph.LocalGraph;
import org.kith.storage.association.search.SearchNode;
import org.kith.storage.index.layout.TermUsage;

/** Keeps a node's gateways, which it finds by looking its entities up in the DHT. On the node's thread. */
public final class OwnGateways {
    private static final int KEYS_AT_ONCE = 4096;

    record Refresh(long epoch) {}

    /** A knowledge base's neighbours before and after a refresh. */
    @SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
    record Concerned(long[] neighbours) {}

    static final RemoteTask<Refresh, Concerned> REFRESH =
            RemoteTask.of(TaskId.GATEWAYS_REFRESH, Refresh.class, Concerned.class);

    private final SearchNode searchNode;
    private @Nullable Gateways current;

    public OwnGateways(SearchNode searchNode) {
        this.searchNode = searchNode;
        searchNode.offer(REFRESH, (job, refresh) -> refresh(job, refresh.epoch));
    }

    /** The gateways, for a search that has made its {@link GatewayRefresh} at an epoch. */
    public CompletableFuture<Gateways> get(Job job, long epoch) {
        return current != null
                ? completedFuture(current)
                : searchNode.graph().use(job, graph -> graph).thenCompose(graph -> find(job, graph, epoch));
    }

    private CompletableFuture<Concerned> refresh(Job job, long epoch) {
        Gateways before = current;
        CompletableFuture<Gateways> after = before == null || before.epoch() >= epoch
                ? get(job, epoch)
                : searchNode.graph().get().thenCompose(graph -> find(job, graph, epoch));
        return after.thenApply(now -> new Concerned(
                Arrays.stream(Longs.concat(now.neighbours(), (before == null ? now : before).neighbours()))
                        .distinct()
                        .toArray()));
    }

    private CompletableFuture<Gateways> find(Job job, LocalGraph graph, long epoch) {
        long[][] mentions = new long[graph.terms().size()][];
        CompletableFuture<?> looked = completedFuture(true);
        for (List<Integer> batch : Lists.partition(Ints.asList(graph.entities()), KEYS_AT_ONCE)) {
            looked = looked.thenCompose(before -> job.asUpkeep()
                    .ask(
                            TermUsage.SERVICE,
                            batch.stream()
                                    .map(entity ->
                                            searchNode.whereIs(graph.terms().term(entity)))
                                    .toList())
                    .thenAccept(answers -> answers.orThrow()
                            .forEach(answer -> mentions[batch.get(answer.index())] =
                                    answer.content().bases())));
        }
        return looked.thenCompose(all -> searchNode.work(() -> new Gateways(graph, epoch, searchNode.id(), mentions)))
                .thenApply(found -> {
                    if (current == null || current.epoch() < epoch) {
                        current = found;
                    }
                    return current;
                });
    }
}
