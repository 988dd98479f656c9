package org.kith.storage.association.superpeer;

import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Service;
import org.kith.overlay.transport.Host;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.association.errand.Errand;
import org.kith.storage.association.errand.Job;
import org.kith.storage.association.graph.Distances;
import org.kith.storage.association.graph.LocalGraph;
import org.kith.storage.association.graph.Triples;
import org.kith.storage.association.search.Ends;
import org.kith.storage.association.search.OwnGraph;
import org.kith.storage.association.search.Station;

/**
 * A knowledge base as a member of its super-peer's group. It names its entities, is told their borders, measures the
 * distances between those, and answers subqueries. A <em>token</em> names one division of all entities into borders.
 */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
final class GroupMember {
    record Prints(long[] sorted) {}

    /** The entities that lie in borders, and for each its border's number. */
    record Division(@Fixed long token, boolean sameAs, long[] entities, long[] borders) {}

    record Reach(@Fixed long token, Ends ends, boolean atStart) {}

    /** All the subqueries for one knowledge base, as the borders that their legs come from and go to. */
    record Subqueries(@Fixed long base, @Fixed long token, Ends ends, Offsets from, Offsets to) {}

    static final Errand<Service.Nothing, Prints> ENTITIES = Errand.of(40, Service.Nothing.class, Prints.class);
    static final Errand<Division, Links> DIVIDE = Errand.of(41, Division.class, Links.class);
    static final Errand<Reach, Offsets> REACH = Errand.of(42, Reach.class, Offsets.class);
    static final Errand<Subqueries, Triples> RETRIEVE = Errand.of(43, Subqueries.class, Triples.class);

    private record Divided(long token, LocalGraph graph, Int2ObjectMap<IntList> members) {
        void seed(Distances distances, Offsets offsets) {
            offsets.forEach((border, at) ->
                    members.getOrDefault(border, IntList.of()).forEach(entity -> distances.seed(entity, at)));
        }
    }

    /** With aliases merged and without. For the node's worker. */
    private final Map<Boolean, Divided> divided = new HashMap<>();

    private GroupMember() {}

    static void offer(Station station) {
        GroupMember member = new GroupMember();
        OwnGraph own = station.graph();
        Host host = station.node().host();
        station.errands()
                .offer(
                        ENTITIES,
                        (job, nothing) -> own.use(
                                job,
                                graph -> new Prints(Arrays.stream(graph.entities())
                                        .mapToLong(graph.terms()::print)
                                        .sorted()
                                        .distinct()
                                        .toArray())));
        station.errands().offer(DIVIDE, (job, division) -> own.use(job, graph -> member.divide(graph, division)));
        station.errands().offer(REACH, (job, reach) -> host.work(() -> member.reach(job, reach)));
        station.errands().offer(RETRIEVE, (job, subqueries) -> host.work(() -> member.retrieve(job, subqueries)));
    }

    private Links divide(LocalGraph graph, Division division) {
        int[] borderOf = new int[graph.terms().size()];
        Arrays.fill(borderOf, Links.NO_BORDER);
        Int2ObjectMap<IntList> members = new Int2ObjectLinkedOpenHashMap<>();
        for (int i = 0; i < division.entities.length; i++) {
            int border = (int) division.borders[i];
            graph.terms().withPrint(division.entities[i], entity -> {
                borderOf[entity] = border;
                members.computeIfAbsent(border, unseen -> new IntArrayList(2)).add(entity);
            });
        }
        divided.put(division.sameAs, new Divided(division.token, graph, members));
        return Links.across(graph.adjacency(), edge -> graph.length(edge, division.sameAs), borderOf);
    }

    private Divided borders(long token, Ends ends) {
        Divided borders = divided.get(ends.sameAs());
        if (borders == null || borders.token != token) {
            throw new KithException("its borders have changed during the search");
        }
        return borders;
    }

    private Offsets reach(Job job, Reach reach) {
        Divided borders = borders(reach.token, reach.ends);
        Distances distances = reach.ends.seeded(borders.graph, reach.atStart).spread();
        job.visit(distances.reached().size());
        return Offsets.of(
                borders.members.keySet().intStream(),
                border -> distances.toAny(borders.members.get(border).toIntArray()));
    }

    private Triples retrieve(Job job, Subqueries subqueries) {
        Divided borders = borders(subqueries.token, subqueries.ends);
        return subqueries.ends.retrieve(job, borders.graph, (start, end) -> {
            borders.seed(start, subqueries.from);
            borders.seed(end, subqueries.to);
        });
    }
}
