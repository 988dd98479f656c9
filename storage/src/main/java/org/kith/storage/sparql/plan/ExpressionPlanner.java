package org.kith.storage.sparql.plan;

import com.google.common.collect.Iterables;
import com.google.common.graph.Traverser;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.jena.query.Query;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.E_NotExists;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprVar;
import org.apache.jena.sparql.expr.Unstable;
import org.apache.jena.sparql.expr.aggregate.Aggregator;
import org.apache.jena.sparql.graph.NodeTransformLib;
import org.apache.jena.vocabulary.XSD;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.storage.sparql.exec.Aggregate;
import org.kith.storage.sparql.exec.Exists;
import org.kith.storage.sparql.exec.Expression;
import org.kith.storage.sparql.exec.GroupBy;
import org.kith.storage.sparql.exec.Operator;
import org.kith.storage.sparql.exec.OrderBy;
import org.kith.storage.sparql.function.Corrections;
import org.kith.storage.sparql.function.Functions;
import org.kith.storage.sparql.function.Regexes;

/** Plans expressions, and the operators that consist of them. */
final class ExpressionPlanner {
    private final Planner planner;
    private final Set<String> unknownFunctions = new LinkedHashSet<>();

    /** Counts the calls that were replaced, so that an expression without any is not copied. */
    private int replaced;

    ExpressionPlanner(Planner planner) {
        this.planner = planner;
    }

    /** The IRIs that the expressions so far call, and that name no function. */
    Set<String> unknownFunctions() {
        return unknownFunctions;
    }

    /** The conditions, split at {@code &&} so that each part can be applied on its own. */
    List<Expression> conjuncts(@Nullable ExprList conditions) {
        List<Expression> parts = new ArrayList<>();
        if (conditions != null) {
            ExprList.splitConjunction(conditions).forEach(part -> parts.add(plan(part)));
        }
        return parts;
    }

    Expression plan(Expr expr) {
        List<Exists> tests = new ArrayList<>();
        Expr rewritten = rewrite(expr, tests);
        return new Expression(
                rewritten,
                Corrections.applied(rewritten),
                tests,
                rewritten.getVarsMentioned(),
                tests.isEmpty() && isStable(rewritten));
    }

    private Expr rewrite(Expr expr, List<Exists> tests) {
        if (expr instanceof ExprFunctionOp exists) {
            Op op = exists.getGraphPattern();
            Exists test = new Exists(
                    planner.hiddenVariable(), exists instanceof E_NotExists, planner.plan(op), mentioned(op));
            tests.add(test);
            replaced++;
            return new ExprVar(test.result());
        }
        if (expr instanceof ExprAggregator aggregate) {
            return aggregate.getAggVar();
        }
        if (expr instanceof E_Function call && Functions.isRefused(call.getFunctionIRI())) {
            throw new KithException("the function <" + call.getFunctionIRI()
                    + "> is refused: a query may not load code or reach outside the data");
        }
        if (expr instanceof E_Function call && !Functions.isKnown(call.getFunctionIRI())) {
            unknownFunctions.add(call.getFunctionIRI());
        }
        if (!(expr instanceof ExprFunction function)) {
            return expr;
        }
        List<Expr> arguments = new ArrayList<>();
        int before = replaced;
        for (Expr argument : function.getArgs()) {
            arguments.add(rewrite(argument, tests));
        }
        Expr watched = Regexes.watched(function, arguments);
        if (watched != null) {
            replaced++;
            return watched;
        }
        return replaced == before ? expr : Functions.copy(function, arguments);
    }

    /** Without recursion, as generated queries chain thousands of conditions. */
    private static boolean isStable(Expr whole) {
        Iterable<Expr> parts = Traverser.<Expr>forTree(
                        expr -> expr instanceof ExprFunction function ? function.getArgs() : List.of())
                .breadthFirst(whole);
        return !Iterables.any(
                parts,
                expr -> expr instanceof Unstable
                        || (expr instanceof E_Function call
                                && !call.getFunctionIRI().startsWith(XSD.NS)));
    }

    /** Every variable anywhere in a pattern, also in its expressions and their own patterns. */
    private static Set<Var> mentioned(Op op) {
        Set<Var> variables = new LinkedHashSet<>();
        NodeTransformLib.transform(
                node -> {
                    if (node instanceof Var variable) {
                        variables.add(variable);
                    }
                    return node;
                },
                op);
        variables.addAll(OpVars.mentionedVars(op));
        variables.removeIf(variable -> !variable.isNamedVar());
        return variables;
    }

    Operator order(Operator input, List<SortCondition> conditions, long wanted) {
        BitSet descending = new BitSet();
        for (int i = 0; i < conditions.size(); i++) {
            descending.set(i, conditions.get(i).getDirection() == Query.ORDER_DESCENDING);
        }
        return new OrderBy(
                input,
                conditions.stream()
                        .map(condition -> plan(condition.getExpression()))
                        .toList(),
                descending,
                wanted);
    }

    Operator group(Operator input, OpGroup group) {
        Map<Var, Expression> by = new LinkedHashMap<>();
        for (Var variable : group.getGroupVars().getVars()) {
            by.put(
                    variable,
                    plan(Objects.requireNonNullElse(group.getGroupVars().getExpr(variable), new ExprVar(variable))));
        }
        Map<Var, Aggregate> aggregates = new LinkedHashMap<>();
        for (ExprAggregator aggregate : group.getAggregators()) {
            Aggregator call = aggregate.getAggregator();
            List<Expr> arguments =
                    call.getExprList() == null ? List.of() : call.getExprList().getList();
            aggregates.put(
                    aggregate.getVar(),
                    Aggregate.of(call, arguments.stream().map(this::plan).toList()));
        }
        return new GroupBy(input, by, aggregates);
    }
}
