package org.kith.storage.association.baseline.zone;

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
import org.kith.overlay.rpc.Job;
import org.kith.storage.association.baseline.gateway.GatewayVersions;
import org.kith.storage.association.baseline.zone.ZoneStrategy.Cast;
import org.kith.storage.association.baseline.zone.ZoneStrategy.Plan;
import org.kith.storage.association.baseline.zone.ZoneStrategy.Query;
import org.kith.storage.association.baseline.zone.ZoneStrategy.Retrieval;
import org.kith.storage.association.directory.BaseDirectory;
import org.kith.storage.association.graph.Distances;
import org.kith.storage.association.search.SearchNode;

/**
 * One search at the level of peers, by the node that holds its start (zone paper, sections 4.2.4 and 4.3). Where paths
 * leave its zone it casts the query to the border, a few nodes at a time, and skips those that an answer has covered
 * meanwhile. The directory then confirms that every advertisement used is current. On the node's thread.
 */
final class RoutePlanner {
    private static final int CASTS_AT_ONCE = 16;

    private final SearchNode searchNode;
    private final LinkStateDatabase states;
    private final Job job;
    private final Query query;

    /** What lies beyond the zone or was outdated in it, for this search only. */
    private final Map<Long, LinkState> learned = new HashMap<>();

    private final Set<Long> confirmed = new HashSet<>();
    private EntryCosts fromStart;
    private int casts;

    RoutePlanner(SearchNode searchNode, LinkStateDatabase states, Job job, Query query, LinkState own) {
        this.searchNode = searchNode;
        this.states = states;
        this.job = job;
        this.query = query;
        learned.put(own.base(), own);
        confirmed.add(own.base());
        fromStart = arrivals(query.starts());
    }

    private EntryCosts arrivals(List<NeighbourCosts> exits) {
        return new EntryCosts(query.ends(), this::advert).leaving(exits);
    }

    private @Nullable LinkState advert(long base) {
        LinkState advert = learned.get(base);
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

    /**
     * Returns the knowledge bases whose advertisements were fetched. A silent one is a gap, and counts as a dead end.
     */
    private CompletableFuture<Set<Long>> fetch(
            Job charged, List<Long> bases, Function<Long, Map<Long, Integer>> entries) {
        Map<Long, Cast> questions = Maps.toMap(
                bases,
                base -> new Cast(
                        query.ends(), query.epoch(), query.radius(), NeighbourCosts.of(base, entries.apply(base))));
        return searchNode.bases().ask(charged, ZoneStrategy.CAST, questions).thenApply(replies -> {
            Set<Long> news = new LinkedHashSet<>(bases);
            for (long base : bases) {
                ZoneStrategy.Adverts reply = replies.get(base);
                confirmed.add(base);
                if (reply == null) {
                    learned.put(base, new LinkState(base, 0, 0, new long[0], ByteString.EMPTY, false));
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
        List<LinkState> doubtful = List.copyOf(Maps.filterKeys(fromStart.used(), base -> !confirmed.contains(base))
                .values());
        if (doubtful.isEmpty()) {
            return completedFuture(plan());
        }
        var known = new GatewayVersions.Known(
                doubtful.stream().mapToLong(LinkState::base).toArray(),
                doubtful.stream().mapToLong(LinkState::sequence).toArray());
        return job.ask(BaseDirectory.KEY, GatewayVersions.OUTDATED, known).thenCompose(outdated -> {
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
        EntryCosts fromEnd = new EntryCosts(query.ends(), fromStart.used()::get).leaving(query.finishes());
        Map<Long, NeighbourCosts> starts = Maps.uniqueIndex(query.starts(), NeighbourCosts::base);
        Map<Long, NeighbourCosts> finishes = Maps.uniqueIndex(query.finishes(), NeighbourCosts::base);
        List<Retrieval> retrievals = new ArrayList<>();
        for (long base : Sets.union(fromStart.reached(), starts.keySet())) {
            Map<Long, Integer> in = useful(base, fromStart, fromEnd, finishes.get(base));
            Map<Long, Integer> out = useful(base, fromEnd, fromStart, starts.get(base));
            if (!in.isEmpty() || !out.isEmpty() || (starts.containsKey(base) && finishes.containsKey(base))) {
                retrievals.add(new Retrieval(
                        query.ends(), query.epoch(), NeighbourCosts.of(base, in), NeighbourCosts.of(base, out)));
            }
        }
        return new Plan(retrievals, fromStart.used().size(), casts);
    }

    /** Those arrivals from one side that can reach the other: by crossing the knowledge base, or at an end within it. */
    private Map<Long, Integer> useful(
            long base, EntryCosts side, EntryCosts otherSide, @Nullable NeighbourCosts toOtherEnd) {
        LinkState advert = fromStart.used().get(base);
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
