package org.kith.storage.association;

import com.google.common.collect.SetMultimap;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.kith.storage.association.graph.Harvest;
import org.kith.storage.association.graph.Kind;
import org.kith.storage.association.graph.PathCursor;
import org.kith.storage.association.graph.Rules;
import org.kith.storage.association.graph.Subgraph;
import org.kith.storage.association.graph.TermTable;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.Hierarchy;
import org.kith.storage.association.search.Search;

/**
 * What a query asks of paths beyond their length: what they must and must not pass, and how busy their entities may be.
 * It reads the types, parents and degrees of only those terms that a subgraph has, each once.
 */
final class Conditions {
    private final EntityReader reader;
    private final Rules rules;
    private final int[] via;
    private final int[] avoid;
    private final int mostDegree;
    private final TermTable terms;
    private final Harvest types;
    private final Harvest parents;
    private final BitSet examined = new BitSet();

    /** For each term, a bit for each of the via terms that it satisfies. */
    private final Map<Integer, Long> satisfies = new HashMap<>();

    Conditions(Search search, EntityReader reader, Rules rules, int[] via, int[] avoid, int mostDegree) {
        this.reader = reader;
        this.rules = rules;
        this.via = via;
        this.avoid = avoid;
        this.mostDegree = mostDegree;
        terms = search.terms();
        types = new Harvest(terms);
        parents = new Harvest(terms);
        for (int term : avoid) {
            rules.barredEntities().set(term);
            rules.barredPredicates().set(term);
        }
    }

    /** Whether a path could be let through by mistake if {@link #narrow} were skipped. */
    boolean bars() {
        return avoid.length > 0 || mostDegree < Integer.MAX_VALUE;
    }

    /** The subgraph of the paths up to a length, without what is barred. */
    Subgraph narrow(Harvest edges, int length) {
        Subgraph all = new Subgraph(edges, rules.upTo(length));
        if (via.length == 0 && !bars()) {
            return all;
        }
        int[] entities = IntStream.concat(Arrays.stream(all.innerTerms()), Arrays.stream(all.aliasesOfEnds()))
                .filter(term -> !examined.get(term))
                .toArray();
        if (via.length + avoid.length > 0) {
            classify(entities, all.predicates());
        }
        if (mostDegree < Integer.MAX_VALUE) {
            barBusy(entities);
        }
        Arrays.stream(entities).forEach(examined::set);
        return bars() ? new Subgraph(edges, rules.upTo(length)) : all;
    }

    private void classify(int[] entities, int[] predicates) {
        reader.read(entities, Kind.TYPE, types);
        SetMultimap<Integer, Integer> classes = types.bySubject();
        Hierarchy hierarchy = Hierarchy.above(Ints.concat(Ints.toArray(classes.values()), predicates), reader, parents);
        for (int entity : entities) {
            Set<Integer> all = new HashSet<>(Set.of(entity));
            classes.get(entity).forEach(type -> all.addAll(hierarchy.ancestors(type)));
            judge(entity, all, rules.barredEntities());
        }
        for (int predicate : predicates) {
            judge(predicate, hierarchy.ancestors(predicate), rules.barredPredicates());
        }
    }

    private void judge(int term, Set<Integer> countsAs, BitSet barred) {
        if (Arrays.stream(avoid).anyMatch(countsAs::contains)) {
            barred.set(term);
        }
        for (int i = 0; i < via.length; i++) {
            if (countsAs.contains(via[i])) {
                satisfies.merge(term, 1L << i, (a, b) -> a | b);
            }
        }
    }

    /** The references count at least an entity's edges, so only those that they make out to be busy are read. */
    private void barBusy(int[] entities) {
        reader.locate(entities);
        BitSet suspects = new BitSet();
        Arrays.stream(entities)
                .filter(entity -> reader.whereabouts(entity).asEntity() > mostDegree)
                .forEach(suspects::set);
        Harvest theirs = new Harvest(terms);
        reader.read(suspects.stream().toArray(), Kind.EDGE, theirs);
        rules.barredEntities().or(theirs.busierThan(mostDegree, suspects));
    }

    /** Lets those paths of a narrowed subgraph through that pass all they must. */
    PathCursor.Filter filter(Subgraph graph) {
        if (via.length == 0) {
            return PathCursor.Filter.ALL;
        }
        long[] byNode = new long[terms.size()];
        Arrays.stream(graph.innerTerms()).forEach(term -> byNode[graph.node(term)] |= satisfies.getOrDefault(term, 0L));
        long[] byEdge = IntStream.range(0, graph.edges())
                .mapToLong(edge -> satisfies.getOrDefault(graph.predicate(edge), 0L))
                .toArray();
        return path -> {
            long met = 0;
            for (int place = 0; place < path.length(); place++) {
                met |= byNode[path.node(place)] | byEdge[Subgraph.edge(path.step(place))];
            }
            return Long.bitCount(met) == via.length;
        };
    }
}
