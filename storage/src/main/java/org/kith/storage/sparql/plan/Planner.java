package org.kith.storage.sparql.plan;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.math.LongMath;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpDistinctReduced;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpModifier;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.TriplePath;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.path.P_Inverse;
import org.apache.jena.sparql.path.P_Link;
import org.apache.jena.sparql.path.P_Seq;
import org.apache.jena.sparql.path.Path;
import org.kith.overlay.KithException;
import org.kith.storage.cancel.Cancellation;
import org.kith.storage.sparql.exec.Conjunction;
import org.kith.storage.sparql.exec.Distinct;
import org.kith.storage.sparql.exec.Expression;
import org.kith.storage.sparql.exec.Extend;
import org.kith.storage.sparql.exec.InGraph;
import org.kith.storage.sparql.exec.InlineData;
import org.kith.storage.sparql.exec.LeftJoin;
import org.kith.storage.sparql.exec.Minus;
import org.kith.storage.sparql.exec.Operator;
import org.kith.storage.sparql.exec.PathPattern;
import org.kith.storage.sparql.exec.PathSearch;
import org.kith.storage.sparql.exec.Project;
import org.kith.storage.sparql.exec.QueryPatterns;
import org.kith.storage.sparql.exec.Slice;
import org.kith.storage.sparql.exec.TriplePattern;
import org.kith.storage.sparql.exec.Union;
import org.kith.storage.sparql.row.Rows;
import org.kith.storage.sparql.source.PushedFilter;

/**
 * Turns Jena's algebra into operators. Jena's optimiser is not used: it makes plans that run a row at a time, and some
 * of its rewrites change answers.
 */
public final class Planner {
    private final QueryPatterns patterns = new QueryPatterns();
    private final Set<Node> graphNames = new LinkedHashSet<>();
    private final ExpressionPlanner expressions = new ExpressionPlanner(this);
    private int hidden;

    /** How many GRAPHs enclose what is being planned. */
    private int graphDepth;

    public Operator plan(Query query) {
        if (!query.isSelectType() && !query.isAskType() && !query.isConstructType() && !query.isDescribeType()) {
            throw new KithException("the query is not SELECT, ASK, CONSTRUCT or DESCRIBE");
        }
        return query.getQueryPattern() == null ? plan(OpTable.unit()) : plan(Algebra.compile(query));
    }

    /** All lookups that the plans so far may make. */
    QueryPatterns patterns() {
        return patterns;
    }

    /** Those of the templates that stand outside every GRAPH. */
    public Set<Triple> defaultGraphPatterns() {
        return patterns.outsideGraphs();
    }

    /** The IRIs and variables that follow GRAPH. */
    public Set<Node> graphNames() {
        return graphNames;
    }

    public Set<String> unknownFunctions() {
        return expressions.unknownFunctions();
    }

    private void note(Triple template) {
        patterns.templates().add(template);
        (graphDepth == 0 ? patterns.outsideGraphs() : patterns.insideGraphs()).add(template);
    }

    /** A variable that no query can name, and that {@code *} leaves out. */
    Var hiddenVariable() {
        return Var.alloc(ARQConstants.allocVarAnonMarker + "kith" + hidden++);
    }

    Operator plan(Op op) {
        Cancellation.check();
        if (op instanceof OpFilter filter) {
            return FilterPlacement.place(expressions.conjuncts(filter.getExprs()), plan(filter.getSubOp()));
        }
        if (op instanceof OpLeftJoin join) {
            Operator left = plan(join.getLeft());
            Operator optional = plan(join.getRight());
            List<Expression> conditions = expressions.conjuncts(join.getExprs());
            for (Expression condition : conditions) {
                optional = FilterPlacement.pushDown(condition, optional);
            }
            return new LeftJoin(left, optional, conditions);
        }
        if (op instanceof OpMinus minus) {
            return new Minus(plan(minus.getLeft()), plan(minus.getRight()));
        }
        if (op instanceof OpUnion) {
            return union(op);
        }
        if (op instanceof OpGraph graph) {
            graphNames.add(graph.getNode());
            graphDepth++;
            Operator inside = plan(graph.getSubOp());
            graphDepth--;
            return new InGraph(graph.getNode(), inside);
        }
        if (op instanceof OpTable table) {
            return InlineData.of(
                    table.getTable().getVars(),
                    ImmutableList.copyOf(table.getTable().rows()));
        }
        if (op instanceof OpExtend extend) {
            Operator extended = plan(extend.getSubOp());
            for (Var variable : extend.getVarExprList().getVars()) {
                extended = new Extend(
                        extended,
                        variable,
                        expressions.plan(extend.getVarExprList().getExpr(variable)));
            }
            return extended;
        }
        if (op instanceof OpGroup group) {
            return expressions.group(plan(group.getSubOp()), group);
        }
        if (op instanceof OpModifier) {
            return modifier(op, Long.MAX_VALUE);
        }
        if (isJoin(op)) {
            return join(op);
        }
        throw new KithException(
                op instanceof OpService
                        ? "SERVICE is refused: a query reads only the overlay; load the other endpoint's data instead"
                        : "the query uses " + op.getName() + ", which is not SPARQL 1.1");
    }

    /** Only the first {@code wanted} rows will be used. */
    private Operator modifier(Op op, long wanted) {
        if (op instanceof OpSlice slice) {
            long offset = Math.max(0, slice.getStart());
            long limit = slice.getLength() < 0 ? Long.MAX_VALUE : slice.getLength();
            return new Slice(modifier(slice.getSubOp(), LongMath.saturatedAdd(offset, limit)), offset, limit);
        }
        if (op instanceof OpProject project) {
            return new Project(modifier(project.getSubOp(), wanted), ImmutableSet.copyOf(project.getVars()));
        }
        if (op instanceof OpDistinctReduced distinct) {
            return new Distinct(plan(distinct.getSubOp()));
        }
        if (op instanceof OpOrder order) {
            return expressions.order(plan(order.getSubOp()), order.getConditions(), wanted);
        }
        return plan(op instanceof OpModifier other ? other.getSubOp() : op);
    }

    private Operator union(Op op) {
        Deque<Operator> branches = new ArrayDeque<>();
        Op rest = op;
        while (rest instanceof OpUnion union) {
            branches.addFirst(plan(union.getRight()));
            rest = union.getLeft();
        }
        branches.addFirst(plan(rest));
        return Union.of(List.copyOf(branches));
    }

    private static boolean isJoin(Op op) {
        return op instanceof OpJoin || op instanceof OpSequence || op instanceof OpBGP || op instanceof OpPath;
    }

    private Operator join(Op op) {
        List<Operator> operands = new ArrayList<>();
        Set<Var> inGraph = new HashSet<>();
        addOperands(op, operands, inGraph);
        return operands.size() == 1 ? operands.get(0) : Conjunction.of(operands, List.of());
    }

    private void addOperands(Op op, List<Operator> operands, Set<Var> inGraph) {
        if (op instanceof OpJoin join) {
            addOperands(join.getLeft(), operands, inGraph);
            addOperands(join.getRight(), operands, inGraph);
        } else if (op instanceof OpSequence sequence) {
            sequence.getElements().forEach(element -> addOperands(element, operands, inGraph));
        } else if (op instanceof OpBGP basic) {
            basic.getPattern().forEach(triple -> addTriple(triple, operands, inGraph));
        } else if (op instanceof OpPath path) {
            TriplePath ends = path.getTriplePath();
            addPath(ends.getSubject(), ends.getPath(), ends.getObject(), operands, inGraph);
        } else {
            operands.add(plan(op));
        }
    }

    private void addTriple(Triple triple, List<Operator> operands, Set<Var> inGraph) {
        if (Stream.of(triple.getSubject(), triple.getObject())
                .anyMatch(term -> term.isTripleTerm() && !term.isConcrete())) {
            throw new KithException("the query has a variable inside a triple term, which is not SPARQL 1.1");
        }
        TriplePattern pattern = new TriplePattern(triple, PushedFilter.NONE);
        note(pattern.template());
        if (pattern.fitsStar()) {
            patterns.bySubject().put(triple.getSubject(), pattern.template());
        }
        inGraph.addAll(Rows.variables(triple.getSubject(), triple.getObject()));
        operands.add(pattern);
    }

    /** Sequences come apart, so that their steps are ordered with the other patterns. */
    private void addPath(Node subject, Path path, Node object, List<Operator> operands, Set<Var> inGraph) {
        if (path instanceof P_Link link) {
            addTriple(Triple.create(subject, link.getNode(), object), operands, inGraph);
        } else if (path instanceof P_Inverse inverse) {
            addPath(object, inverse.getSubPath(), subject, operands, inGraph);
        } else if (path instanceof P_Seq sequence && !PathSearch.mayBeEmpty(path)) {
            Var middle = hiddenVariable();
            inGraph.add(middle);
            addPath(subject, sequence.getLeft(), middle, operands, inGraph);
            addPath(middle, sequence.getRight(), object, operands, inGraph);
        } else {
            PathSearch.templates(path).forEach(this::note);
            if (PathSearch.mayBeEmpty(path)) {
                patterns.templates().add(Triple.ANY);
            }
            operands.add(new PathPattern(subject, path, object, inGraph));
        }
    }
}
