package org.kith.storage.association.baseline.flood;

import com.google.protobuf.ByteString;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.kith.overlay.node.Registry.TaskId;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.association.baseline.gateway.GatewayRefresh;
import org.kith.storage.association.baseline.gateway.Gateways;
import org.kith.storage.association.baseline.gateway.OwnGateways;
import org.kith.storage.association.graph.Adjacency;
import org.kith.storage.association.graph.Distances;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.SearchContext;
import org.kith.storage.association.search.SearchEnds;
import org.kith.storage.association.search.SearchNode;
import org.kith.storage.association.search.Strategy;

/**
 * The zone paper's "entity broadcast": a breadth-first search from the start, which knows nothing of the end. It
 * crosses to a neighbour at each gateway, and returns every edge that it walks.
 */
public final class EntityFlood implements Strategy {
    /** Carries the fingerprints of some entities and, in a byte each, their distances from the start. */
    @SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
    record Wave(@Fixed long flood, SearchEnds ends, long epoch, long room, long[] entities, ByteString distances) {}

    private static final RemoteTask<Wave, FloodReply> VISIT = RemoteTask.of(
                    TaskId.ENTITY_FLOOD_VISIT, Wave.class, FloodReply.class)
            .onlyOnce();

    private final SearchNode searchNode;
    private final Map<Long, Visits> floods = FloodReply.memory();

    public EntityFlood(SearchNode searchNode, OwnGateways gateways) {
        this.searchNode = searchNode;
        searchNode.offer(
                VISIT,
                (job, wave) -> gateways.get(job, wave.epoch).thenCompose(own -> {
                    Visits visits = floods.computeIfAbsent(wave.flood, unseen -> new Visits(own, wave.ends));
                    Map<Long, Wave> onward = new LinkedHashMap<>();
                    return searchNode
                            .work(() -> visits.visit(job, wave, onward))
                            .thenCompose(reply -> reply.andBeyond(searchNode, job, VISIT, onward, wave.room));
                }));
    }

    @Override
    public int gather(SearchContext search, EntityReader reader, Goal goal, EdgeBuffer into) {
        SearchEnds ends = SearchEnds.of(goal.rules(), search.terms());
        var wave = new Wave(
                searchNode.node().nonce(),
                ends,
                GatewayRefresh.run(search),
                search.memory(),
                new long[] {ends.from()},
                ByteString.copyFrom(new byte[1]));
        FloodReply.gather(search, VISIT, reader.bases(goal.rules().from()), wave, into);
        return ends.k();
    }

    /** One flood's search in this knowledge base. For the node's worker. */
    private final class Visits {
        private final Gateways own;
        private final SearchEnds ends;
        private final Distances distances;
        private final BitSet given = new BitSet();
        private long receipt = FloodReply.firstReceipt(searchNode);

        Visits(Gateways own, SearchEnds ends) {
            this.own = own;
            this.ends = ends;
            distances = own.graph().distances(ends.sameAs(), ends.k());
        }

        FloodReply visit(Job job, Wave wave, Map<Long, Wave> onward) {
            Int2IntMap told = new Int2IntOpenHashMap();
            for (int i = 0; i < wave.entities.length; i++) {
                int distance = wave.distances.byteAt(i);
                own.graph().terms().withFingerprint(wave.entities[i], entity -> {
                    distances.seed(entity, distance);
                    told.put(entity, distance);
                });
            }
            BitSet walked = new BitSet();
            Map<Integer, IntList> crossings = new TreeMap<>();
            distances.spread(entity -> {
                job.visit(1);
                walk(entity, walked);
                // The sender has already told every knowledge base that shares the entities it named.
                if (distances.to(entity) + ends.shortestLeg() <= ends.k()
                        && distances.to(entity) < told.getOrDefault(entity, Distances.FAR)) {
                    for (int neighbour : own.sharers(entity)) {
                        crossings
                                .computeIfAbsent(neighbour, unseen -> new IntArrayList())
                                .add(entity);
                    }
                }
                return true;
            });
            crossings.forEach(
                    (neighbour, gateways) -> onward.put(own.neighbours()[neighbour], through(gateways, wave)));
            walked.andNot(given);
            given.or(walked);
            return FloodReply.of(searchNode, own.graph().pack(walked), receipt++);
        }

        private void walk(int entity, BitSet walked) {
            Adjacency graph = own.graph().adjacency();
            for (int arc = graph.first(entity); arc < graph.end(entity); arc++) {
                if (distances.to(entity) + own.graph().length(graph.edge(arc), ends.sameAs()) <= ends.k()) {
                    walked.set(graph.edge(arc));
                }
            }
        }

        private Wave through(IntList gateways, Wave wave) {
            return new Wave(
                    wave.flood,
                    ends,
                    wave.epoch,
                    wave.room,
                    gateways.intStream()
                            .mapToLong(own.graph().terms()::fingerprint)
                            .toArray(),
                    Distances.bytes(gateways.intStream().map(distances::to)));
        }
    }
}
