package org.kith.storage.association.baseline.superpeer;

import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Registry.TaskId;
import org.kith.overlay.node.Service;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.association.graph.Distances;
import org.kith.storage.association.graph.LocalGraph;
import org.kith.storage.association.graph.PackedTriples;
import org.kith.storage.association.search.OwnGraph;
import org.kith.storage.association.search.SearchEnds;
import org.kith.storage.association.search.SearchNode;

/**
 * A knowledge base as a member of its super-peer's group. It names its entities, is told their borders, measures the
 * distances between those, and answers subqueries. A <em>token</em> names one division of all entities into borders.
 */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
final class GroupMember {
    record Fingerprints(long[] sorted) {}

    /** The entities that lie in borders, and for each its border's number. */
    record Division(@Fixed long token, boolean sameAs, long[] entities, long[] borders) {}

    record Reach(@Fixed long token, SearchEnds ends, boolean atStart) {}

    /** All the subqueries for one knowledge base, as the borders that their legs come from and go to. */
    record Subqueries(@Fixed long base, @Fixed long token, SearchEnds ends, BorderDistances from, BorderDistances to) {}

    static final RemoteTask<Service.Nothing, Fingerprints> ENTITIES =
            RemoteTask.of(TaskId.GROUP_MEMBER_ENTITIES, Service.Nothing.class, Fingerprints.class);
    static final RemoteTask<Division, BorderLinks> DIVIDE =
            RemoteTask.of(TaskId.GROUP_MEMBER_DIVIDE, Division.class, BorderLinks.class);
    static final RemoteTask<Reach, BorderDistances> REACH =
            RemoteTask.of(TaskId.GROUP_MEMBER_REACH, Reach.class, BorderDistances.class);
    static final RemoteTask<Subqueries, PackedTriples> RETRIEVE =
            RemoteTask.of(TaskId.GROUP_MEMBER_RETRIEVE, Subqueries.class, PackedTriples.class);

    private record Divided(long token, LocalGraph graph, Int2ObjectMap<IntList> members) {
        void seed(Distances distances, BorderDistances offsets) {
            offsets.forEach((border, at) ->
                    members.getOrDefault(border, IntList.of()).forEach(entity -> distances.seed(entity, at)));
        }
    }

    /** The current divisions, by whether aliases are merged. For the node's worker. */
    private final Map<Boolean, Divided> divided = new HashMap<>();

    private GroupMember() {}

    static void offer(SearchNode searchNode) {
        GroupMember member = new GroupMember();
        OwnGraph own = searchNode.graph();
        searchNode.offer(
                ENTITIES,
                (job, nothing) -> own.use(
                        job,
                        graph -> new Fingerprints(Arrays.stream(graph.entities())
                                .mapToLong(graph.terms()::fingerprint)
                                .sorted()
                                .distinct()
                                .toArray())));
        searchNode.offer(DIVIDE, (job, division) -> own.use(job, graph -> member.divide(graph, division)));
        searchNode.offer(REACH, (job, reach) -> searchNode.work(() -> member.reach(job, reach)));
        searchNode.offer(RETRIEVE, (job, subqueries) -> searchNode.work(() -> member.retrieve(job, subqueries)));
    }

    private BorderLinks divide(LocalGraph graph, Division division) {
        int[] borderOf = new int[graph.terms().size()];
        Arrays.fill(borderOf, BorderLinks.NO_BORDER);
        Int2ObjectMap<IntList> members = new Int2ObjectLinkedOpenHashMap<>();
        for (int i = 0; i < division.entities.length; i++) {
            int border = (int) division.borders[i];
            graph.terms().withFingerprint(division.entities[i], entity -> {
                borderOf[entity] = border;
                members.computeIfAbsent(border, unseen -> new IntArrayList(2)).add(entity);
            });
        }
        divided.put(division.sameAs, new Divided(division.token, graph, members));
        return BorderLinks.across(graph.adjacency(), edge -> graph.length(edge, division.sameAs), borderOf);
    }

    private Divided borders(long token, SearchEnds ends) {
        Divided borders = divided.get(ends.sameAs());
        if (borders == null || borders.token != token) {
            throw new KithException("its borders have changed during the search");
        }
        return borders;
    }

    private BorderDistances reach(Job job, Reach reach) {
        Divided borders = borders(reach.token, reach.ends);
        Distances distances = reach.ends.seeded(borders.graph, reach.atStart).spread();
        job.visit(distances.reached().size());
        return BorderDistances.of(
                borders.members.keySet().intStream(),
                border -> distances.toAny(borders.members.get(border).toIntArray()));
    }

    private PackedTriples retrieve(Job job, Subqueries subqueries) {
        Divided borders = borders(subqueries.token, subqueries.ends);
        return subqueries.ends.retrieve(job, borders.graph, (start, end) -> {
            borders.seed(start, subqueries.from);
            borders.seed(end, subqueries.to);
        });
    }
}
