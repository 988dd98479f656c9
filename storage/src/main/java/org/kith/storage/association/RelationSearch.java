package org.kith.storage.association;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.OWL;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.kith.storage.association.Relations.Association;
import org.kith.storage.association.Relations.Relation;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.PathCursor;
import org.kith.storage.association.graph.PathRules;
import org.kith.storage.association.graph.Subgraph;
import org.kith.storage.association.graph.TripleKind;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.Hierarchy;
import org.kith.storage.association.search.SearchContext;
import org.kith.storage.association.search.Strategy;

/**
 * One search for the ρ paper's associations. Three of the four are simple undirected paths of a certain shape: a path
 * never turns against its edges, a join turns once, and a common parent is a join over types and subclasses.
 */
final class RelationSearch {
    private static final List<Node> EVERYTHING = List.of(RDFS.Resource.asNode(), OWL.Thing.asNode());

    private final SearchContext search;
    private final EntityReader reader;
    private final PathQuery query;
    private final Relations.Wanted wanted;
    private final PathFinder finder;
    private final Map<Relation, Long> counts = new EnumMap<>(Relation.class);

    /** An association is made when it is read, since its decoded terms are many times the size of their numbers. */
    private final List<Supplier<Association>> list = new ArrayList<>();

    RelationSearch(
            SearchContext search, EntityReader reader, PathQuery query, Relations.Wanted wanted, Strategy strategy) {
        this.search = search;
        this.reader = reader;
        this.query = query;
        this.wanted = wanted;
        finder = new PathFinder(search, reader, query, strategy).withoutLimit();
        wanted.kinds().forEach(kind -> counts.put(kind, 0L));
    }

    Relations run() {
        search.attempt(() -> {
            PathRules rules = finder.resolve();
            Node given = wanted.ceiling();
            int[] ceiling = NameLookup.resolve(search, reader, given == null ? List.of() : List.of(given));
            if (counts.containsKey(Relation.PATH) || counts.containsKey(Relation.JOIN)) {
                Subgraph graph = finder.gather(rules);
                add(Relation.PATH, graph, turning(0, path -> true));
                add(Relation.JOIN, graph, turning(1, path -> true));
            }
            if (counts.containsKey(Relation.CP)) {
                addCommonParents(rules, ceiling);
            }
            if (counts.containsKey(Relation.ISO)) {
                TopK<Isomorphisms.Pair> pairs = new Isomorphisms(
                                search, reader, rules, wanted.strict(), finder.interest())
                        .find(query.listed());
                counts.put(Relation.ISO, pairs.offered());
                pairs.sorted()
                        .forEach(pair -> list.add(() ->
                                new Association(Relation.ISO, pair.value().paths(search.terms(), pair.interest()))));
            }
        });
        return new Relations(
                finder.from(), finder.to(), counts, Collections.unmodifiableList(Lists.transform(list, Supplier::get)));
    }

    private static PathCursor.Filter turning(int turns, Predicate<PathCursor> also) {
        return new PathCursor.Filter() {
            @Override
            public boolean accepts(PathCursor path) {
                return path.turns() == turns && also.test(path);
            }

            @Override
            public int mostTurns() {
                return turns;
            }
        };
    }

    private void addCommonParents(PathRules rules, int[] ceiling) {
        EdgeBuffer classes = new EdgeBuffer(search.terms());
        reader.read(new int[] {rules.from(), rules.to()}, TripleKind.TYPE, classes);
        Hierarchy hierarchy = Hierarchy.above(Ints.toArray(classes.bySubject().values()), reader, classes);
        int[] everything = EVERYTHING.stream().mapToInt(search.terms()::number).toArray();
        IntPredicate low = parent -> ceiling.length == 0
                ? !Ints.contains(everything, parent)
                : Ints.contains(everything, ceiling[0])
                        || hierarchy.ancestors(parent).contains(ceiling[0]);
        int type = search.terms().number(RDF.Nodes.type);
        Subgraph graph = new Subgraph(classes, PathRules.of(rules.from(), rules.to(), rules.k(), false, false));
        IntPredicate isType = step -> graph.predicate(Subgraph.edge(step)) == type;
        add(
                Relation.CP,
                graph,
                turning(
                        1,
                        path -> Subgraph.isForward(path.step(0))
                                && isType.test(path.step(0))
                                && isType.test(path.step(path.length() - 1))
                                && low.test(path.node((int) Arrays.stream(path.steps())
                                        .filter(Subgraph::isForward)
                                        .count()))));
    }

    private void add(Relation kind, Subgraph graph, PathCursor.Filter filter) {
        if (counts.containsKey(kind)) {
            PathCounter census = new PathCounter(search, graph, filter, query, query.listed())
                    .take(Long.MAX_VALUE, finder.interest());
            counts.put(kind, census.count());
            List<EntityPath> kept = census.kept();
            IntStream.range(0, kept.size())
                    .forEach(place -> list.add(() -> new Association(kind, sequences(kept.get(place)))));
        }
    }

    /** A path that never turns is given from its origin; one that does, as a stretch from each end to the turn. */
    private static List<EntityPath> sequences(EntityPath path) {
        boolean forward = path.steps().get(0).forward();
        int turn = Iterables.indexOf(path.steps(), step -> step.forward() != forward);
        if (turn < 0) {
            return List.of(forward ? path : path.reversed());
        }
        return List.of(
                new EntityPath(path.steps().subList(0, turn), path.interest()),
                new EntityPath(path.steps().subList(turn, path.length()), path.interest()).reversed());
    }
}
