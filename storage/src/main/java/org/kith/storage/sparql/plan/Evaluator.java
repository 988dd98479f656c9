package org.kith.storage.sparql.plan;

import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.shared.JenaException;
import org.kith.overlay.KithException;
import org.kith.storage.sparql.exec.Limits;
import org.kith.storage.sparql.exec.Operator;
import org.kith.storage.sparql.exec.PatternLookups;
import org.kith.storage.sparql.exec.QueryRun;
import org.kith.storage.sparql.exec.Scope;
import org.kith.storage.sparql.parse.SparqlParser;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.source.QuadSource;

/** Plans a query, and hands the plan to a reader together with all that running it needs. */
public final class Evaluator {
    private Evaluator() {}

    /** Tells {@code minted} of the blank nodes that expressions make. */
    public static <T> T evaluate(
            Query query, QuadSource source, Limits limits, Consumer<Node> minted, BiFunction<Operator, Scope, T> use) {
        return withinStack(() -> {
            Planner planner = new Planner();
            Operator plan = planner.plan(query);
            try (MemoryBudget memory = limits.memory().part()) {
                Limits own = new Limits(limits.block(), memory);
                PatternLookups lookups = PatternLookups.of(source, planner.patterns(), own);
                return use.apply(plan, new QueryRun(query, lookups, own, minted).scope());
            }
        });
    }

    /** Turns what Jena throws at a query that is too deep or not valid into a {@link KithException}. */
    public static <T> T withinStack(Supplier<T> work) {
        try {
            return work.get();
        } catch (StackOverflowError e) {
            throw SparqlParser.tooDeep();
        } catch (JenaException e) {
            throw new KithException("the query is not valid: " + e.getMessage(), e);
        }
    }
}
