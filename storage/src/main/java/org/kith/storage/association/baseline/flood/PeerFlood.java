package org.kith.storage.association.baseline.flood;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.kith.overlay.node.Registry.TaskId;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.association.baseline.gateway.GatewayRefresh;
import org.kith.storage.association.baseline.gateway.Gateways;
import org.kith.storage.association.baseline.gateway.OwnGateways;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.SearchContext;
import org.kith.storage.association.search.SearchEnds;
import org.kith.storage.association.search.SearchNode;
import org.kith.storage.association.search.Strategy;

/**
 * The zone paper's "peer broadcast". The query goes from neighbour to neighbour, as far as a path could. Knowing no
 * distances, each knowledge base returns all its edges that could join two gateways or ends.
 */
public final class PeerFlood implements Strategy {
    /** Travels {@code hops} more hops, or without limit if aliases are merged. */
    record Wave(
            @Fixed long flood,
            SearchEnds ends,
            long epoch,
            long room,
            int hops,
            @Fixed long sender) {}

    private static final RemoteTask<Wave, FloodReply> VISIT =
            RemoteTask.of(TaskId.PEER_FLOOD_VISIT, Wave.class, FloodReply.class).onlyOnce();

    private final class Visits {
        long receipt = FloodReply.firstReceipt(searchNode);
        int mostHops = -1;
    }

    private final SearchNode searchNode;
    private final Map<Long, Visits> floods = FloodReply.memory();

    public PeerFlood(SearchNode searchNode, OwnGateways gateways) {
        this.searchNode = searchNode;
        searchNode.offer(VISIT, (job, wave) -> gateways.get(job, wave.epoch).thenCompose(own -> visit(job, wave, own)));
    }

    @Override
    public int gather(SearchContext search, EntityReader reader, Goal goal, EdgeBuffer into) {
        SearchEnds ends = SearchEnds.of(goal.rules(), search.terms());
        var wave = new Wave(
                searchNode.node().nonce(),
                ends,
                GatewayRefresh.run(search),
                search.memory(),
                ends.k() - ends.shortestLeg(),
                0);
        FloodReply.gather(search, VISIT, reader.bases(goal.rules().from()), wave, into);
        return ends.k();
    }

    private CompletableFuture<FloodReply> visit(Job job, Wave wave, Gateways own) {
        Visits visits = floods.computeIfAbsent(wave.flood, unseen -> new Visits());
        long receipt = visits.receipt++;
        boolean first = visits.mostHops < 0;
        Map<Long, Wave> onward = new LinkedHashMap<>();
        int leg = wave.ends.shortestLeg();
        if (wave.hops > Math.max(0, visits.mostHops)) {
            var next = new Wave(wave.flood, wave.ends, wave.epoch, wave.room, wave.hops - leg, searchNode.id());
            Arrays.stream(own.neighbours()).filter(id -> id != wave.sender).forEach(id -> onward.put(id, next));
        }
        visits.mostHops = Math.max(visits.mostHops, wave.hops);
        Supplier<FloodReply> edges = () -> FloodReply.of(
                searchNode,
                wave.ends.retrieve(job, own.graph(), (start, end) -> {
                    for (int neighbour = 0; neighbour < own.neighbours().length; neighbour++) {
                        own.seed(start, neighbour, leg);
                        own.seed(end, neighbour, leg);
                    }
                }),
                receipt);
        return (first ? searchNode.work(edges) : completedFuture(FloodReply.silent(receipt)))
                .thenCompose(reply -> reply.andBeyond(searchNode, job, VISIT, onward, wave.room));
    }
}
