package org.kith.storage.association;

import com.google.common.collect.SetMultimap;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.jena.vocabulary.OWL;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.PathCursor;
import org.kith.storage.association.graph.PathRules;
import org.kith.storage.association.graph.Subgraph;
import org.kith.storage.association.graph.TermTable;
import org.kith.storage.association.graph.TripleKind;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.Hierarchy;
import org.kith.storage.association.search.SearchContext;

/**
 * What a query asks of paths beyond their length: what they must and must not pass, and how busy their entities may be.
 * It reads the types, parents and degrees of only those terms that a subgraph has, each once.
 */
final class PathConditions {
    private final EntityReader reader;
    private final PathRules rules;
    private final List<int[]> via;
    private final int[] avoid;
    private final int mostDegree;
    private final TermTable terms;
    private final EdgeBuffer types;
    private final EdgeBuffer parents;
    private final BitSet examinedEntities = new BitSet();
    private final BitSet examinedPredicates = new BitSet();

    /** A bit for each of the via conditions that a term satisfies. One term may be both an entity and a predicate. */
    private final Map<Integer, Long> metByEntity = new HashMap<>();

    private final Map<Integer, Long> metByPredicate = new HashMap<>();

    /** @param via for each condition, the terms of which any satisfies it */
    PathConditions(
            SearchContext search, EntityReader reader, PathRules rules, List<int[]> via, int[] avoid, int mostDegree) {
        this.reader = reader;
        this.rules = rules;
        this.via = via;
        this.avoid = avoid;
        this.mostDegree = mostDegree;
        terms = search.terms();
        types = new EdgeBuffer(terms);
        parents = new EdgeBuffer(terms);
        for (int term : avoid) {
            rules.barredEntities().set(term);
            rules.barredPredicates().set(term);
        }
    }

    /** Whether any condition excludes terms, so that {@link #narrow} must not be skipped. */
    boolean bars() {
        return avoid.length > 0 || mostDegree < Integer.MAX_VALUE;
    }

    /**
     * The subgraph of the paths up to a length, without what is barred. To bar an alias may split an entity in two,
     * and so bring paths to light that the merged entity hid. Their terms are examined in turn, until none is new.
     */
    Subgraph narrow(EdgeBuffer edges, int length) {
        Subgraph graph = new Subgraph(edges, rules.upTo(length));
        while ((!via.isEmpty() || bars()) && examine(graph)) {
            graph = new Subgraph(edges, rules.upTo(length));
        }
        return graph;
    }

    /** Checks the terms not seen before, and returns whether any of them is now excluded. */
    private boolean examine(Subgraph graph) {
        int barredBefore = barred();
        int[] entities = except(examinedEntities, graph.innerTerms(), graph.aliasesOfEnds());
        int[] merging = rules.sameAs() ? new int[] {terms.number(OWL.sameAs.asNode())} : new int[0];
        int[] predicates = except(examinedPredicates, graph.predicates(), merging);
        if (via.size() + avoid.length > 0) {
            classify(entities, predicates);
        }
        if (mostDegree < Integer.MAX_VALUE) {
            barBusy(entities);
        }
        Arrays.stream(entities).forEach(examinedEntities::set);
        Arrays.stream(predicates).forEach(examinedPredicates::set);
        return barred() > barredBefore;
    }

    private int barred() {
        return rules.barredEntities().cardinality() + rules.barredPredicates().cardinality();
    }

    private static int[] except(BitSet examined, int[]... some) {
        return Arrays.stream(Ints.concat(some))
                .filter(term -> !examined.get(term))
                .toArray();
    }

    private void classify(int[] entities, int[] predicates) {
        reader.read(entities, TripleKind.TYPE, types);
        SetMultimap<Integer, Integer> classes = types.bySubject();
        Hierarchy hierarchy = Hierarchy.above(Ints.concat(Ints.toArray(classes.values()), predicates), reader, parents);
        for (int entity : entities) {
            Set<Integer> all = new HashSet<>(Set.of(entity));
            classes.get(entity).forEach(type -> all.addAll(hierarchy.ancestors(type)));
            judge(entity, all, rules.barredEntities(), metByEntity);
        }
        for (int predicate : predicates) {
            judge(predicate, hierarchy.ancestors(predicate), rules.barredPredicates(), metByPredicate);
        }
    }

    private void judge(int term, Set<Integer> countsAs, BitSet barred, Map<Integer, Long> met) {
        if (Arrays.stream(avoid).anyMatch(countsAs::contains)) {
            barred.set(term);
        }
        for (int i = 0; i < via.size(); i++) {
            if (Arrays.stream(via.get(i)).anyMatch(countsAs::contains)) {
                met.merge(term, 1L << i, (a, b) -> a | b);
            }
        }
    }

    /**
     * An entity's reference counts are an upper bound on its degree, so only entities whose counts are too high are
     * read.
     */
    private void barBusy(int[] entities) {
        reader.locate(entities);
        BitSet suspects = new BitSet();
        Arrays.stream(entities)
                .filter(entity -> reader.whereabouts(entity).asEntity() > mostDegree)
                .forEach(suspects::set);
        EdgeBuffer theirs = new EdgeBuffer(terms);
        reader.read(suspects.stream().toArray(), TripleKind.EDGE, theirs);
        rules.barredEntities().or(theirs.busierThan(mostDegree, suspects));
    }

    /** Accepts the paths of a narrowed subgraph that meet every via condition. */
    PathCursor.Filter filter(Subgraph graph) {
        if (via.isEmpty()) {
            return PathCursor.Filter.ALL;
        }
        long[] byNode = new long[terms.size()];
        Arrays.stream(graph.innerTerms())
                .forEach(term -> byNode[graph.node(term)] |= metByEntity.getOrDefault(term, 0L));
        long[] byEdge = IntStream.range(0, graph.edges())
                .mapToLong(edge -> metByPredicate.getOrDefault(graph.predicate(edge), 0L))
                .toArray();
        return path -> {
            long met = 0;
            for (int place = 0; place < path.length(); place++) {
                met |= byNode[path.node(place)] | byEdge[Subgraph.edge(path.step(place))];
            }
            return Long.bitCount(met) == via.size();
        };
    }
}
