package org.kith.storage.association.zone;

import com.google.common.collect.Maps;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.Futures;
import org.kith.overlay.transport.Host;
import org.kith.storage.association.errand.Errand;
import org.kith.storage.association.errand.Errands;
import org.kith.storage.association.errand.Job;
import org.kith.storage.association.gateway.Gateways;
import org.kith.storage.association.gateway.OwnGateways;
import org.kith.storage.association.gateway.Survey;
import org.kith.storage.association.graph.Distances;
import org.kith.storage.association.graph.Harvest;
import org.kith.storage.association.graph.Triples;
import org.kith.storage.association.search.Ends;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.Search;
import org.kith.storage.association.search.Station;
import org.kith.storage.association.search.Strategy;

/**
 * The semantic zone discovery protocol, SZDP. The two ends are found in the DHT; the node that holds the start finds
 * the routes between peers from the advertisements of its zone; and only the knowledge bases on those are searched.
 */
public final class Zone implements Strategy {
    /** How far is one of the ends from the gateways to each neighbour? */
    record Reach(Ends ends, long epoch, boolean atStart) {}

    record Query(Ends ends, long epoch, int radius, List<Costs> starts, List<Costs> finishes) {}

    /** The query as a border node gets it, with the costs at which paths reach it. */
    record Cast(Ends ends, long epoch, int radius, Costs entries) {}

    /** A border node's own advertisement, and those of its zone that the paths go on through. */
    record Adverts(Advert own, List<Advert> others) {}

    /** The least that lies before each gateway where paths come in, and after each where they go out. */
    record Retrieval(Ends ends, long epoch, Costs in, Costs out) {}

    record Plan(List<Retrieval> retrievals, int adverts, int casts) {}

    private static final Errand<Reach, Costs> REACH = Errand.of(35, Reach.class, Costs.class);
    private static final Errand<Query, Plan> PLAN = Errand.of(36, Query.class, Plan.class);
    static final Errand<Cast, Adverts> CAST = Errand.of(37, Cast.class, Adverts.class);
    private static final Errand<Retrieval, Triples> RETRIEVE = Errand.of(38, Retrieval.class, Triples.class);

    private final Station station;
    private final LinkStates states;

    public Zone(Station station, OwnGateways gateways) {
        this.station = station;
        states = new LinkStates(station);
        var advertising = new Advertising(station, gateways, states);
        Host host = station.node().host();
        Errands errands = station.errands();
        errands.offer(
                REACH,
                (job, reach) ->
                        gateways.get(job, reach.epoch).thenCompose(own -> host.work(() -> reach(job, reach, own))));
        errands.offer(
                PLAN,
                (job, query) -> advertising
                        .own(job, query.epoch)
                        .thenCompose(own -> new Planning(station, states, job, query, own).run()));
        errands.offer(CAST, (job, cast) -> advertising.own(job, cast.epoch).thenApply(own -> answer(cast, own)));
        errands.offer(
                RETRIEVE,
                (job, retrieval) -> gateways.get(job, retrieval.epoch)
                        .thenCompose(own -> host.work(() -> retrieve(job, retrieval, own))));
    }

    @Override
    public int gather(Search search, EntityReader reader, Goal goal, Harvest into) {
        Ends ends = Ends.of(goal.rules(), search.terms());
        Job job = search.job();
        long epoch =
                Survey.run(search, goal.radius(), (bases, at) -> Advertising.spread(search, bases, at, goal.radius()));
        List<List<Costs>> reaches = search.await(() -> Futures.all(List.of(
                askReach(job, reader.bases(goal.rules().from()), new Reach(ends, epoch, true)),
                askReach(job, reader.bases(goal.rules().to()), new Reach(ends, epoch, false)))));
        if (reaches.get(0).isEmpty() || reaches.get(1).isEmpty()) {
            return ends.k();
        }
        long planner = reaches.get(0).stream()
                .map(Costs::base)
                .filter(base -> base == station.id())
                .findAny()
                .orElse(reaches.get(0).get(0).base());
        var query = new Query(ends, epoch, goal.radius(), reaches.get(0), reaches.get(1));
        for (Plan plan : search.await(() -> station.bases().ask(job, PLAN, Map.of(planner, query)))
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

    private CompletableFuture<List<Costs>> askReach(Job job, List<Long> bases, Reach reach) {
        return station.bases()
                .ask(job, REACH, Maps.toMap(bases, base -> reach))
                .thenApply(answers -> List.copyOf(answers.values()));
    }

    private Costs reach(Job job, Reach reach, Gateways own) {
        Distances distances = reach.ends.seeded(own.graph(), reach.atStart).spread();
        job.visit(distances.reached().size());
        Map<Long, Integer> costs = new LinkedHashMap<>();
        for (int neighbour = 0; neighbour < own.neighbours().length; neighbour++) {
            costs.put(
                    own.neighbours()[neighbour],
                    Math.max(reach.ends.shortestLeg(), distances.toAny(own.sharedWith(neighbour))));
        }
        return Costs.of(
                station.id(), Maps.filterValues(costs, cost -> cost + reach.ends.shortestLeg() <= reach.ends.k()));
    }

    private Adverts answer(Cast cast, Advert own) {
        var onward = new Arrivals(cast.ends, base -> base == own.base() ? own : states.within(cast.radius, base))
                .entering(cast.entries);
        return new Adverts(
                own,
                onward.used().values().stream()
                        .filter(advert -> advert.base() != own.base())
                        .toList());
    }

    private static Triples retrieve(Job job, Retrieval retrieval, Gateways own) {
        return retrieval.ends.retrieve(job, own.graph(), (start, end) -> {
            seed(own, start, retrieval.in);
            seed(own, end, retrieval.out);
        });
    }

    private static void seed(Gateways own, Distances distances, Costs costs) {
        costs.asMap().forEach((neighbour, cost) -> {
            if (own.number(neighbour) >= 0) {
                own.seed(distances, own.number(neighbour), cost);
            }
        });
    }
}
