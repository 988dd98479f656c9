package org.kith.storage.sparql;

import com.google.common.base.Preconditions;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.shared.JenaException;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.modify.TemplateLib;
import org.apache.jena.sys.JenaSystem;
import org.apache.jena.update.UpdateRequest;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;

/** Parses SPARQL 1.1, and evaluates it from a {@link QuadSource} as one central store would. */
public final class Sparql {
    static {
        init();
    }

    static void init() {
        JenaSystem.init();
        // Real data has ill-formed dates and numbers, and Jena would log a line each time a filter meets one.
        NodeValue.VerboseWarnings = false;
        // The answer's own warnings name them.
        E_Function.WarnOnUnknownFunction = false;
    }

    private Sparql() {}

    /**
     * Parses a query, which may use the known prefixes without declaring them.
     *
     * @throws KithException with line and column for a syntax error, and for SERVICE and functions that load code
     */
    public static Query parse(String text, PrefixMapping known) {
        return withinStack(() -> {
            Query query = QueryText.parse(text, known);
            new Planner().plan(query);
            return query;
        });
    }

    /** Evaluates on this thread. An interrupt gives a {@link CancellationException}. */
    @Internal
    public static Result run(Query query, QuadSource source) {
        return run(query, source, Limits.STANDARD);
    }

    static Result run(Query query, QuadSource source, Limits limits) {
        return evaluate(query, source, limits, blank -> {}, (plan, scope) -> answer(query, plan, scope));
    }

    /** Evaluates a SELECT as far as the reader takes its rows, and holds none of those. */
    @Internal
    public static <T> T select(Query query, QuadSource source, Function<Iterator<Binding>, T> reader) {
        Preconditions.checkArgument(query.isSelectType(), "only SELECT has rows");
        return evaluate(
                query,
                source,
                Limits.STANDARD,
                blank -> {},
                (plan, scope) -> reader.apply(
                        Rows.map(plan.solve(Operator.UNIT, scope), row -> Rows.project(row, query.getProjectVars()))));
    }

    /** Evaluates as {@link #run} does, and tells how. */
    @Internal
    public static Explained explain(Query query, QuadSource source) {
        return evaluate(query, source, Limits.STANDARD, blank -> {}, (plan, scope) -> {
            Result result = answer(query, plan, scope);
            return new Explained(result, new Outline(query, scope.run()).of(plan));
        });
    }

    /** An answer, and the plan that gave it. */
    @Internal
    public record Explained(Result result, Plan plan) {}

    /** Parses an update as {@link #parse} does a query. LOAD is refused too. */
    public static UpdateRequest parseUpdate(String text, PrefixMapping known) {
        return withinStack(() -> {
            UpdateRequest request = QueryText.parseUpdate(text, known);
            request.forEach(update -> Updating.check(update, new Planner()));
            return request;
        });
    }

    /**
     * Works out what an update would change in one knowledge base, and changes nothing.
     *
     * @param others picks the quads that other knowledge bases publish, which therefore stay in sight
     * @param blankScope asked, if new blank nodes are needed, for a name that no other update has
     */
    @Internal
    public static Changes changes(
            UpdateRequest request, QuadSource source, UnaryOperator<Set<Quad>> others, Supplier<String> blankScope) {
        try (MemoryBudget memory = Limits.STANDARD.memory().part()) {
            Draft draft = new Draft(source, others, memory);
            request.forEach(new Updating(draft, blankScope, new Limits(Limits.STANDARD.block(), memory))::apply);
            return draft.changes();
        }
    }

    static <T> T evaluate(
            Query query, QuadSource source, Limits limits, Consumer<Node> minted, BiFunction<Operator, Scope, T> use) {
        return withinStack(() -> {
            Planner planner = new Planner();
            Operator plan = planner.plan(query);
            try (MemoryBudget memory = limits.memory().part()) {
                Limits own = new Limits(limits.block(), memory);
                Lookups lookups = new Lookups(source, new Statistics(source, planner.patterns()), own, false);
                return use.apply(plan, new Run(query, lookups, own, minted).scope());
            }
        });
    }

    private static Result answer(Query query, Operator plan, Scope scope) {
        if (query.isAskType()) {
            return new Result.Truth(
                    plan.solve(Operator.UNIT, scope.wantingFew()).hasNext());
        }
        Iterator<Binding> rows = plan.solve(Operator.UNIT, scope);
        if (query.isSelectType()) {
            List<Var> variables = List.copyOf(query.getProjectVars());
            return new Result.Rows(
                    variables, scope.memory().hold(Rows.map(rows, row -> Rows.project(row, variables)), Footprint::of));
        }
        Graph graph = GraphMemFactory.createDefaultGraphSameTerm();
        graph.getPrefixMapping().setNsPrefixes(query.getPrefixMapping());
        Consumer<Triple> add = triple -> {
            int before = graph.size();
            graph.add(triple);
            scope.memory().take(graph.size() > before ? Footprint.of(triple) : 0);
        };
        if (query.isConstructType()) {
            TemplateLib.calcTriples(query.getConstructTemplate().getTriples(), rows)
                    .forEachRemaining(add);
        } else {
            Describe.resources(query, rows, scope, add);
        }
        return new Result.Triples(graph);
    }

    private static <T> T withinStack(Supplier<T> work) {
        try {
            return work.get();
        } catch (StackOverflowError e) {
            throw QueryText.tooDeep();
        } catch (JenaException e) {
            throw new KithException("the query is not valid: " + e.getMessage(), e);
        }
    }
}
