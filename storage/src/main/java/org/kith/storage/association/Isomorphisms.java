package org.kith.storage.association;

import com.google.common.collect.Lists;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.EdgeBuffer.Said;
import org.kith.storage.association.graph.PathRules;
import org.kith.storage.association.graph.TermTable;
import org.kith.storage.association.graph.TripleKind;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.Hierarchy;
import org.kith.storage.association.search.SearchContext;

/**
 * The pairs of directed paths, one from each of two entities, whose properties are alike step by step (ρ paper,
 * Definitions 5 and 10). Both together have at most k edges, or one each where k is 1.
 */
final class Isomorphisms {
    record Pair(List<Said> left, List<Said> right) {
        List<EntityPath> paths(TermTable terms, double interest) {
            return Stream.of(left, right)
                    .map(edges -> new EntityPath(
                            edges.stream()
                                    .map(edge -> new EntityPath.Step(Edge.of(edge, terms), true))
                                    .toList(),
                            interest))
                    .toList();
        }
    }

    private final SearchContext search;
    private final EntityReader reader;
    private final PathRules rules;
    private final boolean strict;
    private final @Nullable PathInterest interest;
    private final int longest;
    private final List<Said> left = new ArrayList<>();
    private final List<Said> right = new ArrayList<>();

    /** By subject, and then by predicate. */
    private final Map<Integer, Map<Integer, List<Said>>> out = new LinkedHashMap<>();

    private Hierarchy properties;

    Isomorphisms(
            SearchContext search,
            EntityReader reader,
            PathRules rules,
            boolean strict,
            @Nullable PathInterest interest) {
        this.search = search;
        this.reader = reader;
        this.rules = rules;
        this.strict = strict;
        this.interest = interest;
        longest = Math.max(1, rules.k() / 2);
        properties = new Hierarchy(new EdgeBuffer(search.terms()));
    }

    /** All are offered, and so counted, shortest first. */
    TopK<Pair> find(int listed) {
        TopK<Pair> best = new TopK<>(search, listed);
        search.attempt(() -> {
            gather();
            for (int length = 1; length <= longest; length++) {
                extend(rules.from(), rules.to(), length, best);
            }
        });
        return best;
    }

    private void gather() {
        EdgeBuffer edges = new EdgeBuffer(search.terms());
        IntSet origins = new IntLinkedOpenHashSet();
        IntSet level = new IntLinkedOpenHashSet(new int[] {rules.from(), rules.to()});
        for (int depth = 0; depth < longest; depth++) {
            reader.read(level.toIntArray(), TripleKind.EDGE, edges);
            origins.addAll(level);
            level.clear();
            edges.forEach(0, (subject, predicate, object) -> {
                if (origins.contains(subject) && !origins.contains(object)) {
                    level.add(object);
                }
            });
        }
        edges.distinct().stream()
                .filter(edge -> origins.contains(edge.subject()))
                .forEach(edge -> out.computeIfAbsent(edge.subject(), unseen -> new LinkedHashMap<>())
                        .computeIfAbsent(edge.predicate(), unseen -> new ArrayList<>())
                        .add(edge));
        int[] predicates = out.values().stream()
                .flatMap(byPredicate -> byPredicate.keySet().stream())
                .mapToInt(term -> term)
                .distinct()
                .toArray();
        properties = Hierarchy.above(predicates, reader, new EdgeBuffer(search.terms()));
    }

    private void extend(int a, int b, int length, TopK<Pair> best) {
        search.check();
        if (left.size() == length) {
            best.offer(cost(left) + cost(right), () -> new Pair(List.copyOf(left), List.copyOf(right)));
            return;
        }
        out.getOrDefault(a, Map.of())
                .forEach((p, ones) -> out.getOrDefault(b, Map.of()).forEach((q, others) -> {
                    if (areAlike(p, q)) {
                        for (List<Said> pair : Lists.cartesianProduct(onward(ones, left), onward(others, right))) {
                            left.add(pair.get(0));
                            right.add(pair.get(1));
                            extend(pair.get(0).object(), pair.get(1).object(), length, best);
                            left.remove(left.size() - 1);
                            right.remove(right.size() - 1);
                        }
                    }
                }));
    }

    /** Those edges that lead to no entity of the path so far. */
    private static List<Said> onward(List<Said> edges, List<Said> path) {
        return edges.stream()
                .filter(edge -> edge.subject() != edge.object()
                        && path.stream().noneMatch(step -> step.subject() == edge.object()))
                .toList();
    }

    private boolean areAlike(int p, int q) {
        return strict
                ? properties.inLine(p, q)
                : !Collections.disjoint(properties.ancestors(p), properties.ancestors(q));
    }

    private double cost(List<Said> path) {
        PathInterest ranking = interest;
        return ranking == null
                ? 0
                : path.stream().mapToDouble(ranking::cost).sum()
                        + path.stream()
                                .skip(1)
                                .mapToDouble(edge -> ranking.cost(edge.subject()))
                                .sum();
    }
}
