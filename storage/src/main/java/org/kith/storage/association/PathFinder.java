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
import org.kith.storage.association.graph.Harvest;
import org.kith.storage.association.graph.PathCursor;
import org.kith.storage.association.graph.Rules;
import org.kith.storage.association.graph.Subgraph;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.Search;
import org.kith.storage.association.search.Strategy;

/** One search for paths: a strategy gathers edges, the query's conditions narrow them, and a census counts. */
final class PathFinder {
    private final Search search;
    private final EntityReader reader;
    private final PathQuery query;
    private final Strategy strategy;
    private final Harvest edges;
    private final List<PathSet.Subquery> plan = Collections.synchronizedList(new ArrayList<>());
    private @Nullable Rules rules;
    private @Nullable Conditions conditions;
    private @Nullable Interest interest;
    private boolean stopsAtLimit = true;

    /** Empty until more is known. */
    private Subgraph graph;

    PathFinder(Search search, EntityReader reader, PathQuery query, Strategy strategy) {
        this.search = search;
        this.reader = reader;
        this.query = query;
        this.strategy = strategy;
        edges = new Harvest(search.terms());
        graph = new Subgraph(
                edges,
                Rules.of(search.terms().number(query.from), search.terms().number(query.to), query.k, false, false));
    }

    PathSet paths() {
        search.attempt(() -> gather(resolve()));
        if (query.sameAs && graph.endsAreMerged()) {
            search.note("the two are one entity by owl:sameAs, so no path lies between them");
        }
        Census census = new Census(
                        search, graph, conditions == null ? PathCursor.Filter.ALL : conditions.filter(graph), query)
                .take(query.ranked ? Long.MAX_VALUE : query.limit, interest);
        search.step(graph.edges() + " edges lie near enough to both ends, and make " + census.count() + " paths");
        return new PathSet(
                from(), to(), census.byLength(), census.more(), census.list(), census.edges(), List.copyOf(plan));
    }

    /** Finds the query's terms. */
    Rules resolve() {
        int[] terms = Names.resolve(
                search,
                reader,
                ImmutableList.<Node>builder()
                        .add(query.from, query.to)
                        .addAll(query.via)
                        .addAll(query.avoid)
                        .build());
        if (terms[0] == terms[1]) {
            throw new UnknownTermException(
                    search.terms().term(terms[0]), UnknownTermException.Fault.TWICE, List.of(), List.of());
        }
        rules = Rules.of(terms[0], terms[1], query.k, query.directed, query.sameAs);
        int avoided = 2 + query.via.size();
        conditions = new Conditions(
                search,
                reader,
                rules,
                Arrays.copyOfRange(terms, 2, avoided),
                Arrays.copyOfRange(terms, avoided, terms.length),
                query.mostDegree);
        interest = query.ranked ? new Interest(search, reader, query) : null;
        return rules;
    }

    /** Leaves the subgraph of all that could be gathered and vouched for, even if the search is halted. */
    Subgraph gather(Rules resolved) {
        Conditions wanted = requireNonNull(conditions);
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

    private boolean isEnough(Conditions wanted, int length) {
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
    Interest interest() {
        return interest;
    }

    Node from() {
        return rules == null ? query.from : search.terms().term(rules.from());
    }

    Node to() {
        return rules == null ? query.to : search.terms().term(rules.to());
    }
}
