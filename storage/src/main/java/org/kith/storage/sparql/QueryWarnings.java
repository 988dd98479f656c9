package org.kith.storage.sparql;

import com.google.common.base.Suppliers;
import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.update.UpdateRequest;
import org.kith.overlay.Internal;
import org.kith.storage.sparql.plan.Planner;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.source.PushedFilter;
import org.kith.storage.sparql.source.QuadSource;
import org.kith.storage.sparql.update.UpdateEvaluator;

/**
 * Finds the slips that make a valid query answer less than its author meant: an unknown function, the name of a graph that
 * does not exist, and patterns in the default graph while their data lies in named ones.
 */
@Internal
public final class QueryWarnings {
    /** So many patterns of a query with an empty answer are looked up again. */
    private static final int MOST_PROBES = 8;

    private static final QuadSource.Demand ONE =
            new QuadSource.Demand(1, false, PushedFilter.NONE, MemoryBudget.UNLIMITED);

    private final Query query;
    private final QuadSource source;
    private final Planner planner = new Planner();
    private final Supplier<List<Node>> graphs;

    private QueryWarnings(Query query, QuadSource source) {
        this.query = query;
        this.source = source;
        graphs = Suppliers.memoize(source::graphs);
        planner.plan(query);
    }

    /**
     * Reads the source only if the query has FROM, or its answer is empty.
     *
     * @param empty see {@link #isEmpty}
     */
    public static List<String> of(Query query, boolean empty, QuadSource source) {
        var warnings = new QueryWarnings(query, source);
        List<String> all = new ArrayList<>(unknownFunctions(warnings.planner));
        all.addAll(warnings.absentGraphs(empty));
        if (empty && all.isEmpty()) {
            warnings.wrongGraph().ifPresent(all::add);
        }
        return all;
    }

    /** Those that need no data. */
    public static List<String> of(Query query) {
        Planner planner = new Planner();
        planner.plan(query);
        return unknownFunctions(planner);
    }

    /** Those that need no data. */
    public static List<String> of(UpdateRequest request) {
        Planner planner = new Planner();
        request.forEach(update -> UpdateEvaluator.check(update, planner));
        return unknownFunctions(planner);
    }

    /** Whether an answer looks like that to a query which matched nothing. */
    public static boolean isEmpty(Query query, Result result) {
        if (result instanceof Result.Rows rows) {
            return rows.rows().stream().allMatch(row -> isAggregateOfNothing(query, row));
        }
        return result instanceof Result.Triples triples ? triples.graph().isEmpty() : !((Result.Truth) result).value();
    }

    /** Whether the row is the one that aggregates give for no rows, such as a count of 0. */
    public static boolean isAggregateOfNothing(Query query, Binding row) {
        return query.hasAggregators()
                && query.getGroupBy().isEmpty()
                && Streams.stream(row.vars())
                        .map(row::get)
                        .allMatch(value -> value.isLiteral()
                                && value.getLiteralLexicalForm().matches("0?"));
    }

    private static List<String> unknownFunctions(Planner planner) {
        return planner.unknownFunctions().stream()
                .map(iri -> "there is no function <" + iri + ">, so each call of it is an error:"
                        + " a FILTER drops the row, and BIND leaves its variable unbound; check its spelling")
                .toList();
    }

    private List<String> absentGraphs(boolean empty) {
        Stream<Node> described = Stream.concat(query.getGraphURIs().stream(), query.getNamedGraphURIs().stream())
                .map(NodeFactory::createURI);
        return Stream.concat(described, empty ? planner.graphNames().stream() : Stream.empty())
                .distinct()
                .filter(name -> name.isURI() && !Quad.isDefaultGraph(name) && !Quad.isUnionGraph(name))
                .filter(name -> !graphs.get().contains(name))
                .map(name -> "there is no graph <" + name.getURI() + ">; "
                        + (graphs.get().isEmpty()
                                ? "all data is in the default graph, so leave out FROM and GRAPH"
                                : "SELECT ?g { GRAPH ?g {} } lists those that there are"))
                .toList();
    }

    private Optional<String> wrongGraph() {
        boolean namesGraphs = !planner.graphNames().isEmpty();
        if (query.hasDatasetDescription()) {
            if (namesGraphs && query.getNamedGraphURIs().isEmpty()) {
                return Optional.of(
                        "a query with FROM has only the named graphs that FROM NAMED lists, so GRAPH finds none");
            }
            return query.getGraphURIs().isEmpty()
                            && !planner.defaultGraphPatterns().isEmpty()
                    ? Optional.of(
                            "a query with FROM NAMED and no FROM has an empty default graph; put the patterns in GRAPH")
                    : Optional.empty();
        }
        if (planner.graphNames().stream().anyMatch(Node::isVariable)
                && graphs.get().isEmpty()) {
            return Optional.of("there are no named graphs, so GRAPH finds nothing; all data is in the default graph");
        }
        return liesOnlyInNamedGraphs()
                ? Optional.of("a pattern matches nothing in the default graph, but does in named graphs;"
                        + " put it in GRAPH ?g { ... }, or use query --union")
                : Optional.empty();
    }

    private boolean liesOnlyInNamedGraphs() {
        List<Triple> patterns = List.copyOf(planner.defaultGraphPatterns());
        if (patterns.isEmpty()) {
            return false;
        }
        // The query has read what estimates need, so a term that no graph has costs no further call.
        long[] estimates = source.estimate(patterns);
        return LongStream.of(estimates).anyMatch(count -> count > 0)
                && !graphs.get().isEmpty()
                && IntStream.range(0, patterns.size())
                        .filter(i -> estimates[i] > 0)
                        .limit(MOST_PROBES)
                        .mapToObj(i -> List.of(patterns.get(i)))
                        .anyMatch(pattern ->
                                !source.find(Quad.defaultGraphIRI, pattern, ONE).hasNext()
                                        && source.find(Node.ANY, pattern, ONE).hasNext());
    }
}
