package org.kith.storage.association.zone;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.primitives.Longs;
import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.kith.storage.association.errand.Job;
import org.kith.storage.association.gateway.Marks;
import org.kith.storage.association.graph.Distances;
import org.kith.storage.association.roster.Roster;
import org.kith.storage.association.search.Station;
import org.kith.storage.association.zone.Zone.Cast;
import org.kith.storage.association.zone.Zone.Plan;
import org.kith.storage.association.zone.Zone.Query;
import org.kith.storage.association.zone.Zone.Retrieval;

/**
 * One search at the level of peers, by the node that holds its start (zone paper, sections 4.2.4 and 4.3). Where paths
 * leave its zone it casts the query to the border, a few nodes at a time, and skips those that an answer has covered
 * meanwhile. The roster then confirms that every advertisement used is current. On the node's thread.
 */
final class Planning {
    private static final int CASTS_AT_ONCE = 16;

    private final Station station;
    private final LinkStates states;
    private final Job job;
    private final Query query;

    /** What lies beyond the zone or was outdated in it, for this search only. */
    private final Map<Long, Advert> learned = new HashMap<>();

    private final Set<Long> confirmed = new HashSet<>();
    private Arrivals fromStart;
    private int casts;

    Planning(Station station, LinkStates states, Job job, Query query, Advert own) {
        this.station = station;
        this.states = states;
        this.job = job;
        this.query = query;
        learned.put(own.base(), own);
        confirmed.add(own.base());
        fromStart = arrivals(query.starts());
    }

    private Arrivals arrivals(List<Costs> exits) {
        return new Arrivals(query.ends(), this::advert).leaving(exits);
    }

    private @Nullable Advert advert(long base) {
        Advert advert = learned.get(base);
        return advert != null ? advert : states.within(query.radius(), base);
    }

    CompletableFuture<Plan> run() {
        return fromStart.missing().isEmpty() ? confirm() : cast();
    }

    private CompletableFuture<Plan> cast() {
        List<Long> border = fromStart.missing().stream()
                .limit(query.radius() == 1 ? Long.MAX_VALUE : CASTS_AT_ONCE)
                .toList();
        casts += border.size();
        return fetch(job, border, fromStart::at).thenCompose(news -> {
            fromStart.resume(news);
            return run();
        });
    }

    /** Gives those of which more is known now. One that is silent is a gap, and is taken to lead nowhere. */
    private CompletableFuture<Set<Long>> fetch(
            Job charged, List<Long> bases, Function<Long, Map<Long, Integer>> entries) {
        Map<Long, Cast> questions = Maps.toMap(
                bases,
                base -> new Cast(query.ends(), query.epoch(), query.radius(), Costs.of(base, entries.apply(base))));
        return station.bases().ask(charged, Zone.CAST, questions).thenApply(replies -> {
            Set<Long> news = new LinkedHashSet<>(bases);
            for (long base : bases) {
                Zone.Adverts reply = replies.get(base);
                confirmed.add(base);
                if (reply == null) {
                    learned.put(base, new Advert(base, 0, 0, new long[0], ByteString.EMPTY, false));
                } else {
                    learned.put(base, reply.own());
                    states.renew(reply.own());
                    reply.others().stream()
                            .filter(other -> advert(other.base()) == null)
                            .forEach(other -> {
                                learned.put(other.base(), other);
                                news.add(other.base());
                            });
                }
            }
            return news;
        });
    }

    private CompletableFuture<Plan> confirm() {
        List<Advert> doubtful = List.copyOf(Maps.filterKeys(fromStart.used(), base -> !confirmed.contains(base))
                .values());
        if (doubtful.isEmpty()) {
            return completedFuture(plan());
        }
        var known = new Marks.Known(
                doubtful.stream().mapToLong(Advert::base).toArray(),
                doubtful.stream().mapToLong(Advert::sequence).toArray());
        return job.ask(Roster.KEY, Marks.OUTDATED, known).thenCompose(outdated -> {
            confirmed.addAll(Longs.asList(known.bases()));
            List<Long> old = LongStream.concat(
                            Arrays.stream(outdated.bases()),
                            Arrays.stream(known.bases()).filter(states::isAged))
                    .distinct()
                    .boxed()
                    .toList();
            return old.isEmpty()
                    ? run()
                    : fetch(job.asUpkeep(), old, base -> Map.of()).thenCompose(news -> {
                        fromStart = arrivals(query.starts());
                        return run();
                    });
        });
    }

    /** Keeps the gateways at which some path of at most k edges can come in or go out. */
    private Plan plan() {
        Arrivals fromEnd = new Arrivals(query.ends(), fromStart.used()::get).leaving(query.finishes());
        Map<Long, Costs> starts = Maps.uniqueIndex(query.starts(), Costs::base);
        Map<Long, Costs> finishes = Maps.uniqueIndex(query.finishes(), Costs::base);
        List<Retrieval> retrievals = new ArrayList<>();
        for (long base : Sets.union(fromStart.reached(), starts.keySet())) {
            Map<Long, Integer> in = useful(base, fromStart, fromEnd, finishes.get(base));
            Map<Long, Integer> out = useful(base, fromEnd, fromStart, starts.get(base));
            if (!in.isEmpty() || !out.isEmpty() || (starts.containsKey(base) && finishes.containsKey(base))) {
                retrievals.add(new Retrieval(query.ends(), query.epoch(), Costs.of(base, in), Costs.of(base, out)));
            }
        }
        return new Plan(retrievals, fromStart.used().size(), casts);
    }

    /** Those arrivals from one side that can reach the other: by crossing the knowledge base, or at an end within it. */
    private Map<Long, Integer> useful(long base, Arrivals side, Arrivals otherSide, @Nullable Costs toOtherEnd) {
        Advert advert = fromStart.used().get(base);
        Map<Long, Integer> within = toOtherEnd == null ? Map.of() : toOtherEnd.asMap();
        Map<Long, Integer> useful = new LinkedHashMap<>(side.at(base));
        useful.entrySet().removeIf(arrival -> {
            int left = query.ends().k() - arrival.getValue();
            return within.getOrDefault(arrival.getKey(), Distances.FAR) > left
                    && (advert == null
                            || otherSide.at(base).entrySet().stream()
                                    .allMatch(exit -> advert.cost(
                                                            advert.number(arrival.getKey()),
                                                            advert.number(exit.getKey()),
                                                            query.ends().sameAs())
                                                    + exit.getValue()
                                            > left));
        });
        return useful;
    }
}
