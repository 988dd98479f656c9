package org.kith.storage.association;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.PathCursor;
import org.kith.storage.association.graph.PathRules;
import org.kith.storage.association.graph.Subgraph;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.SearchContext;
import org.kith.storage.association.search.Strategy;

/** One search for paths: a strategy gathers edges, the query's conditions narrow them, and a census counts. */
final class PathFinder {
    private final SearchContext search;
    private final EntityReader reader;
    private final PathQuery query;
    private final Strategy strategy;
    private final EdgeBuffer edges;
    private final List<PathSet.Subquery> plan = Collections.synchronizedList(new ArrayList<>());
    private @Nullable PathRules rules;
    private @Nullable PathConditions conditions;
    private @Nullable PathInterest interest;
    private boolean stopsAtLimit = true;

    /** For each end, the aliases that have its label. The search runs from the first. */
    private List<int[]> namesOfEnds = List.of();

    /** Empty until more is known. */
    private Subgraph graph;

    PathFinder(SearchContext search, EntityReader reader, PathQuery query, Strategy strategy) {
        this.search = search;
        this.reader = reader;
        this.query = query;
        this.strategy = strategy;
        edges = new EdgeBuffer(search.terms());
        graph = new Subgraph(
                edges,
                PathRules.of(
                        search.terms().number(query.from), search.terms().number(query.to), query.k, false, false));
    }

    PathSet paths() {
        search.attempt(() -> gather(resolve()));
        if (query.sameAs && graph.endsAreMerged()) {
            search.note("the two are one entity by owl:sameAs, so no path lies between them");
        }
        namesOfEnds.forEach(this::noteIfSplit);
        PathCounter census = new PathCounter(
                        search,
                        graph,
                        conditions == null ? PathCursor.Filter.ALL : conditions.filter(graph),
                        query,
                        Math.min(query.listed(), PathQuery.LISTED))
                .take(query.ranked ? Long.MAX_VALUE : query.limit, interest);
        search.step(graph.edges() + " edges lie near enough to both ends, and make " + census.count() + " paths");
        return new PathSet(
                from(), to(), census.byLength(), census.more(), census.list(), census.edges(), List.copyOf(plan));
    }

    private void noteIfSplit(int[] names) {
        if (requireNonNull(conditions).bars()
                && search.job().gaps().isEmpty()
                && Arrays.stream(names).map(graph::node).distinct().count() > 1) {
            search.note("a label is on several aliases, which --avoid or --max-degree has parted; the search took <"
                    + search.terms().term(names[0]) + ">, so give an IRI to take another");
        }
    }

    /** Finds the query's terms. */
    PathRules resolve() {
        List<int[]> terms = NameLookup.resolve(
                search,
                reader,
                ImmutableList.<Node>builder()
                        .add(query.from, query.to)
                        .addAll(query.via)
                        .addAll(query.avoid)
                        .build(),
                query.sameAs);
        namesOfEnds = terms.subList(0, 2);
        int from = terms.get(0)[0];
        int to = terms.get(1)[0];
        if (from == to) {
            throw new UnknownTermException(
                    search.terms().term(from), UnknownTermException.Fault.TWICE, List.of(), List.of());
        }
        rules = PathRules.of(from, to, query.k, query.directed, query.sameAs);
        int avoided = 2 + query.via.size();
        conditions = new PathConditions(
                search,
                reader,
                rules,
                terms.subList(2, avoided),
                terms.stream().skip(avoided).flatMapToInt(Arrays::stream).toArray(),
                query.mostDegree);
        interest = query.ranked ? new PathInterest(search, reader, query) : null;
        return rules;
    }

    /** Leaves the subgraph of all that could be gathered and vouched for, even if the search is halted. */
    Subgraph gather(PathRules resolved) {
        PathConditions wanted = requireNonNull(conditions);
        Consumer<Strategy.Subquery> planned =
                one -> plan.add(new PathSet.Subquery(one.base(), one.from(), one.to(), one.limit()));
        var goal = new Strategy.Goal(
                resolved,
                query.mostDegree,
                length -> isEnough(wanted, length),
                query.radius,
                query.explained ? planned : null);
        boolean whole =
                search.attempt(() -> graph = wanted.narrow(edges, strategy.gather(search, reader, goal, edges)));
        if (!whole && !wanted.bars()) {
            graph = new Subgraph(edges, resolved);
        }
        return graph;
    }

    private boolean isEnough(PathConditions wanted, int length) {
        if (!query.shortest && (query.ranked || query.limit == Long.MAX_VALUE || !stopsAtLimit)) {
            return false;
        }
        graph = wanted.narrow(edges, length);
        PathCursor path = new PathCursor(graph, wanted.filter(graph), search::check);
        long needed = query.shortest ? 1 : query.limit + 1;
        while (needed > 0 && path.next()) {
            needed--;
        }
        return needed == 0;
    }

    /** For a caller that wants all paths, whatever the query's limit. */
    PathFinder withoutLimit() {
        stopsAtLimit = false;
        return this;
    }

    @Nullable
    PathInterest interest() {
        return interest;
    }

    Node from() {
        return rules == null ? query.from : search.terms().term(rules.from());
    }

    Node to() {
        return rules == null ? query.to : search.terms().term(rules.to());
    }
}
