package org.kith.storage.sparql;

import com.google.common.base.Preconditions;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.modify.TemplateLib;
import org.apache.jena.update.UpdateRequest;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.storage.sparql.exec.Describe;
import org.kith.storage.sparql.exec.Limits;
import org.kith.storage.sparql.exec.Operator;
import org.kith.storage.sparql.exec.Scope;
import org.kith.storage.sparql.function.Functions;
import org.kith.storage.sparql.parse.SparqlParser;
import org.kith.storage.sparql.plan.Evaluator;
import org.kith.storage.sparql.plan.PlanOutline;
import org.kith.storage.sparql.plan.Planner;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.row.Rows;
import org.kith.storage.sparql.source.QuadSource;
import org.kith.storage.sparql.update.Changes;
import org.kith.storage.sparql.update.PendingChanges;
import org.kith.storage.sparql.update.UpdateEvaluator;

/** Parses SPARQL 1.1, and evaluates it from a {@link QuadSource} as one central store would. */
public final class Sparql {
    static {
        Functions.setUpJena();
    }

    private Sparql() {}

    /**
     * Parses a query, which may use the known prefixes without declaring them.
     *
     * @throws KithException with line and column for a syntax error, and for SERVICE and functions that load code
     */
    public static Query parse(String text, PrefixMapping known) {
        return Evaluator.withinStack(() -> {
            Query query = SparqlParser.parse(text, known);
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
        return Evaluator.evaluate(query, source, limits, blank -> {}, (plan, scope) -> answer(query, plan, scope));
    }

    /** Evaluates a SELECT as far as the reader takes its rows, and holds none of those. */
    @Internal
    public static <T> T select(Query query, QuadSource source, Function<Iterator<Binding>, T> reader) {
        Preconditions.checkArgument(query.isSelectType(), "only SELECT has rows");
        return Evaluator.evaluate(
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
        return Evaluator.evaluate(query, source, Limits.STANDARD, blank -> {}, (plan, scope) -> {
            Result result = answer(query, plan, scope);
            return new Explained(result, new PlanOutline(query, scope.run()).of(plan));
        });
    }

    /** An answer, and the plan that gave it. */
    @Internal
    public record Explained(Result result, Plan plan) {}

    /** Parses an update as {@link #parse} does a query. LOAD is refused too. */
    public static UpdateRequest parseUpdate(String text, PrefixMapping known) {
        return Evaluator.withinStack(() -> {
            UpdateRequest request = SparqlParser.parseUpdate(text, known);
            request.forEach(update -> UpdateEvaluator.check(update, new Planner()));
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
            PendingChanges draft = new PendingChanges(source, others, memory);
            request.forEach(new UpdateEvaluator(draft, blankScope, new Limits(Limits.STANDARD.block(), memory))::apply);
            return draft.changes();
        }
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
}
