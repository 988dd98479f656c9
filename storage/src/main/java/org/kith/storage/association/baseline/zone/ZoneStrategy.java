package org.kith.storage.association.baseline.zone;

import com.google.common.collect.Maps;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.Futures;
import org.kith.overlay.node.Registry.TaskId;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.storage.association.baseline.gateway.GatewayRefresh;
import org.kith.storage.association.baseline.gateway.Gateways;
import org.kith.storage.association.baseline.gateway.OwnGateways;
import org.kith.storage.association.graph.Distances;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.PackedTriples;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.SearchContext;
import org.kith.storage.association.search.SearchEnds;
import org.kith.storage.association.search.SearchNode;
import org.kith.storage.association.search.Strategy;

/**
 * The semantic zone discovery protocol, SZDP. The two ends are found in the DHT; the node that holds the start finds
 * the routes between peers from the advertisements of its zone; and only the knowledge bases on those are searched.
 */
public final class ZoneStrategy implements Strategy {
    /** How far is one of the ends from the gateways to each neighbour? */
    record Reach(SearchEnds ends, long epoch, boolean atStart) {}

    record Query(SearchEnds ends, long epoch, int radius, List<NeighbourCosts> starts, List<NeighbourCosts> finishes) {}

    /** The query as a border node gets it, with the costs at which paths reach it. */
    record Cast(SearchEnds ends, long epoch, int radius, NeighbourCosts entries) {}

    /** A border node's own advertisement, and those of its zone that the paths go on through. */
    record Adverts(LinkState own, List<LinkState> others) {}

    /** Lower bounds on a path's length before each gateway where it enters, and after each where it leaves. */
    record Retrieval(SearchEnds ends, long epoch, NeighbourCosts in, NeighbourCosts out) {}

    record Plan(List<Retrieval> retrievals, int adverts, int casts) {}

    private static final RemoteTask<Reach, NeighbourCosts> REACH =
            RemoteTask.of(TaskId.ZONE_REACH, Reach.class, NeighbourCosts.class);
    private static final RemoteTask<Query, Plan> PLAN = RemoteTask.of(TaskId.ZONE_PLAN, Query.class, Plan.class);
    static final RemoteTask<Cast, Adverts> CAST = RemoteTask.of(TaskId.ZONE_CAST, Cast.class, Adverts.class);
    private static final RemoteTask<Retrieval, PackedTriples> RETRIEVE =
            RemoteTask.of(TaskId.ZONE_RETRIEVE, Retrieval.class, PackedTriples.class);

    private final SearchNode searchNode;
    private final LinkStateDatabase states;

    public ZoneStrategy(SearchNode searchNode, OwnGateways gateways) {
        this.searchNode = searchNode;
        states = new LinkStateDatabase(searchNode);
        var advertising = new LinkStateFlooding(searchNode, gateways, states);
        searchNode.offer(
                REACH,
                (job, reach) -> gateways.get(job, reach.epoch)
                        .thenCompose(own -> searchNode.work(() -> reach(job, reach, own))));
        searchNode.offer(
                PLAN,
                (job, query) -> advertising
                        .own(job, query.epoch)
                        .thenCompose(own -> new RoutePlanner(searchNode, states, job, query, own).run()));
        searchNode.offer(CAST, (job, cast) -> advertising.own(job, cast.epoch).thenApply(own -> answer(cast, own)));
        searchNode.offer(
                RETRIEVE,
                (job, retrieval) -> gateways.get(job, retrieval.epoch)
                        .thenCompose(own -> searchNode.work(() -> retrieve(job, retrieval, own))));
    }

    @Override
    public int gather(SearchContext search, EntityReader reader, Goal goal, EdgeBuffer into) {
        SearchEnds ends = SearchEnds.of(goal.rules(), search.terms());
        Job job = search.job();
        long epoch = GatewayRefresh.run(
                search, goal.radius(), (bases, at) -> LinkStateFlooding.spread(search, bases, at, goal.radius()));
        List<List<NeighbourCosts>> reaches = search.await(() -> Futures.all(List.of(
                askReach(job, reader.bases(goal.rules().from()), new Reach(ends, epoch, true)),
                askReach(job, reader.bases(goal.rules().to()), new Reach(ends, epoch, false)))));
        if (reaches.get(0).isEmpty() || reaches.get(1).isEmpty()) {
            return ends.k();
        }
        long planner = reaches.get(0).stream()
                .map(NeighbourCosts::base)
                .filter(base -> base == searchNode.id())
                .findAny()
                .orElse(reaches.get(0).get(0).base());
        var query = new Query(ends, epoch, goal.radius(), reaches.get(0), reaches.get(1));
        for (Plan plan : search.await(() -> searchNode.bases().ask(job, PLAN, Map.of(planner, query)))
                .values()) {
            search.step("the start is in " + query.starts.size() + " knowledge bases, and the end in "
                    + query.finishes.size());
            search.step("planned from " + plan.adverts + " advertisements, with " + plan.casts
                    + " border casts at radius " + goal.radius());
            Map<Long, Retrieval> retrievals = Maps.uniqueIndex(plan.retrievals, retrieval -> retrieval.in.base());
            search.retrieve(RETRIEVE, retrievals, into);
        }
        return ends.k();
    }

    private CompletableFuture<List<NeighbourCosts>> askReach(Job job, List<Long> bases, Reach reach) {
        return searchNode
                .bases()
                .ask(job, REACH, Maps.toMap(bases, base -> reach))
                .thenApply(answers -> List.copyOf(answers.values()));
    }

    private NeighbourCosts reach(Job job, Reach reach, Gateways own) {
        Distances distances = reach.ends.seeded(own.graph(), reach.atStart).spread();
        job.visit(distances.reached().size());
        Map<Long, Integer> costs = new LinkedHashMap<>();
        for (int neighbour = 0; neighbour < own.neighbours().length; neighbour++) {
            costs.put(
                    own.neighbours()[neighbour],
                    Math.max(reach.ends.shortestLeg(), distances.toAny(own.sharedWith(neighbour))));
        }
        return NeighbourCosts.of(
                searchNode.id(), Maps.filterValues(costs, cost -> cost + reach.ends.shortestLeg() <= reach.ends.k()));
    }

    private Adverts answer(Cast cast, LinkState own) {
        var onward = new EntryCosts(cast.ends, base -> base == own.base() ? own : states.within(cast.radius, base))
                .entering(cast.entries);
        return new Adverts(
                own,
                onward.used().values().stream()
                        .filter(advert -> advert.base() != own.base())
                        .toList());
    }

    private static PackedTriples retrieve(Job job, Retrieval retrieval, Gateways own) {
        return retrieval.ends.retrieve(job, own.graph(), (start, end) -> {
            seed(own, start, retrieval.in);
            seed(own, end, retrieval.out);
        });
    }

    private static void seed(Gateways own, Distances distances, NeighbourCosts costs) {
        costs.asMap().forEach((neighbour, cost) -> {
            if (own.number(neighbour) >= 0) {
                own.seed(distances, own.number(neighbour), cost);
            }
        });
    }
}
