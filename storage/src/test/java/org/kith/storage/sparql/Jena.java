package org.kith.storage.sparql;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.optimize.Optimize;
import org.apache.jena.sparql.algebra.optimize.RewriteFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.Plan;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.main.StageGenerator;
import org.apache.jena.sparql.engine.main.solver.PatternMatchData;
import org.apache.jena.sparql.engine.ref.QueryEngineRef;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.kith.storage.sparql.row.Rows;

/** Plain Jena on one dataset in memory, as the judge of answers. */
public final class Jena {
    // Jena's reordering throws when a row binds a predicate to a literal, and within FILTER that reads as false.
    private static final StageGenerator AS_WRITTEN = (pattern, input, context) ->
            PatternMatchData.execute(context.getActiveGraph(), pattern, input, null, context);

    private Jena() {}

    /** An empty dataset that compares terms, not values. */
    public static DatasetGraph dataset() {
        return DatasetGraphFactory.create();
    }

    public static Result run(Query query, DatasetGraph data, boolean optimised) {
        return run(query, data, optimised, Optimize.getFactory());
    }

    /** With each MINUS spelled out as its definition, since Jena's own goes wrong where rows leave variables unbound. */
    static Result withoutMinus(Query query, DatasetGraph data) {
        return run(query, data, true, context -> op -> Transformer.transform(new MinusAsOptional(), op));
    }

    private static Result run(Query query, DatasetGraph data, boolean optimised, RewriteFactory optimiser) {
        try (QueryExec exec = QueryExec.dataset(data)
                .query(query)
                .set(ARQ.optimization, optimised)
                .set(ARQConstants.sysOptimizerFactory, optimiser)
                .set(ARQ.propertyFunctions, false)
                .set(ARQ.stageGenerator, AS_WRITTEN)
                .build()) {
            if (query.isAskType()) {
                return new Result.Truth(exec.ask());
            }
            if (query.isSelectType()) {
                RowSet rows = exec.select();
                List<Var> variables = rows.getResultVars();
                return new Result.Rows(
                        variables,
                        rows.stream().map(row -> Rows.project(row, variables)).toList());
            }
            return new Result.Triples(query.isConstructType() ? exec.construct() : exec.describe());
        }
    }

    /** The rows of a SELECT query by Jena's reference engine, which follows the algebra to the letter. */
    static Result reference(Query query, DatasetGraph data) {
        Plan plan = QueryEngineRef.getFactory()
                .create(query, data, BindingFactory.root(), ARQ.getContext().copy());
        return new Result.Rows(query.getProjectVars(), ImmutableList.copyOf(plan.iterator()));
    }

    /** Whether two answers are the same, term for term. Rows may come in any order unless the query orders them. */
    public static boolean same(Query query, Result one, Result other) {
        if (one instanceof Result.Rows a && other instanceof Result.Rows b) {
            List<List<Node>> left = Lists.transform(a.rows(), row -> Rows.values(row, a.variables()));
            List<List<Node>> right = Lists.transform(b.rows(), row -> Rows.values(row, a.variables()));
            return a.variables().equals(b.variables())
                    && (query.hasOrderBy()
                            ? left.equals(right)
                            : HashMultiset.create(left).equals(HashMultiset.create(right)));
        }
        return (one instanceof Result.Triples a && other instanceof Result.Triples b)
                ? a.graph().isIsomorphicWith(b.graph())
                : one.equals(other);
    }
}
