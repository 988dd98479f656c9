package org.kith.storage.association.baseline.zone;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.kith.storage.association.graph.Distances;
import org.kith.storage.association.search.SearchEnds;

/**
 * The fewest edges after which a path can enter each knowledge base from each of its neighbours. The paper searches
 * simple paths of peers, and so misses those that come back to one; least costs miss none, and need no enumeration.
 */
final class EntryCosts {
    private record Arrival(long base, long from, int cost) {}

    private final SearchEnds ends;
    private final LongFunction<@Nullable LinkState> adverts;
    private final Map<Long, Map<Long, Integer>> costs = new LinkedHashMap<>();
    private final Queue<Arrival> open = new PriorityQueue<>(Comparator.comparingInt(Arrival::cost));
    private final Map<Long, LinkState> used = new LinkedHashMap<>();
    private final Set<Long> missing = new LinkedHashSet<>();

    EntryCosts(SearchEnds ends, LongFunction<@Nullable LinkState> adverts) {
        this.ends = ends;
        this.adverts = adverts;
    }

    /** Paths leave a knowledge base for its neighbours at these costs. */
    EntryCosts leaving(List<NeighbourCosts> exits) {
        exits.forEach(exit -> exit.asMap().forEach((neighbour, cost) -> arrive(neighbour, exit.base(), cost)));
        return spread();
    }

    /** Paths enter a knowledge base from its neighbours at these costs. */
    EntryCosts entering(NeighbourCosts entries) {
        entries.asMap().forEach((neighbour, cost) -> arrive(entries.base(), neighbour, cost));
        return spread();
    }

    /** Continues the search through knowledge bases whose advertisements have just arrived. */
    void resume(Collection<Long> bases) {
        for (long base : bases) {
            if (missing.remove(base)) {
                at(base).forEach((from, cost) -> open.add(new Arrival(base, from, cost)));
            }
        }
        spread();
    }

    private void arrive(long base, long from, int cost) {
        if (cost + ends.shortestLeg() <= ends.k() && cost < at(base).getOrDefault(from, Distances.FAR)) {
            costs.computeIfAbsent(base, unseen -> new LinkedHashMap<>()).put(from, cost);
            // To go on, a path must cross this one, and then have a last leg in another.
            if (cost + 2 * ends.shortestLeg() <= ends.k()) {
                open.add(new Arrival(base, from, cost));
            }
        }
    }

    private EntryCosts spread() {
        for (Arrival next = open.poll(); next != null; next = open.poll()) {
            LinkState advert = adverts.apply(next.base);
            if (advert == null) {
                missing.add(next.base);
            } else if (next.cost == at(next.base).getOrDefault(next.from, Distances.FAR)) {
                used.put(next.base, advert);
                int from = advert.number(next.from);
                for (int to = 0; to < advert.neighbours().length; to++) {
                    arrive(advert.neighbours()[to], next.base, next.cost + advert.cost(from, to, ends.sameAs()));
                }
            }
        }
        return this;
    }

    /** By the neighbour that the path comes from. */
    Map<Long, Integer> at(long base) {
        return costs.getOrDefault(base, Map.of());
    }

    Set<Long> reached() {
        return costs.keySet();
    }

    /** The advertisements that the costs rest on. */
    Map<Long, LinkState> used() {
        return used;
    }

    /** The knowledge bases that a path may cross but whose advertisements are unknown: the zone's border. */
    Set<Long> missing() {
        return missing;
    }
}
