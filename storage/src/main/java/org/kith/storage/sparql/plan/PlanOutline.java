package org.kith.storage.sparql.plan;

import com.google.common.base.Preconditions;
import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.atlas.io.IndentedLineBuffer;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.serializer.SerializationContext;
import org.apache.jena.sparql.util.ExprUtils;
import org.apache.jena.sparql.util.FmtUtils;
import org.kith.storage.sparql.Plan;
import org.kith.storage.sparql.exec.Conjunction;
import org.kith.storage.sparql.exec.Distinct;
import org.kith.storage.sparql.exec.Expression;
import org.kith.storage.sparql.exec.Extend;
import org.kith.storage.sparql.exec.GroupBy;
import org.kith.storage.sparql.exec.InGraph;
import org.kith.storage.sparql.exec.InlineData;
import org.kith.storage.sparql.exec.LeftJoin;
import org.kith.storage.sparql.exec.Minus;
import org.kith.storage.sparql.exec.Operator;
import org.kith.storage.sparql.exec.OrderBy;
import org.kith.storage.sparql.exec.PathPattern;
import org.kith.storage.sparql.exec.Project;
import org.kith.storage.sparql.exec.QueryRun;
import org.kith.storage.sparql.exec.Slice;
import org.kith.storage.sparql.exec.TriplePattern;
import org.kith.storage.sparql.exec.Unary;
import org.kith.storage.sparql.exec.Union;

/** Describes the operators of a query that has run, for {@code explain}. */
public final class PlanOutline {
    private final Query query;
    private final QueryRun run;
    private final SerializationContext words;
    private final Map<Var, Var> hidden = new HashMap<>();

    public PlanOutline(Query query, QueryRun run) {
        this.query = query;
        this.run = run;
        words = new SerializationContext(query);
    }

    public Plan of(Operator operator) {
        if (operator instanceof TriplePattern triple) {
            Triple pattern = triple.pattern();
            return leaf(
                    "match",
                    term(pattern.getSubject()) + " " + term(pattern.getPredicate()) + " " + term(pattern.getObject())
                            + (triple.pushed().isEmpty() ? "" : ", filtered at its owners"));
        }
        if (operator instanceof PathPattern path) {
            return leaf("path", term(path.subject()) + " " + path.path().toString(query) + " " + term(path.object()));
        }
        if (operator instanceof InlineData values) {
            return leaf("values", terms(values.variables()));
        }
        if (operator instanceof Union union) {
            return new Plan("union", "", union.branches().stream().map(this::of).toList());
        }
        if (operator instanceof Conjunction join) {
            Stream<Plan> operands = run.joinOrders().getOrDefault(join, join.operands()).stream()
                    .map(this::of);
            return new Plan(
                    "join", "", Stream.concat(operands, filters(join.filters())).toList());
        }
        Unary unary = (Unary) operator;
        Plan input = of(unary.input());
        if (unary instanceof LeftJoin join) {
            Stream<Plan> sides = Stream.of(input, of(join.optional()));
            return new Plan(
                    "optional",
                    "",
                    Stream.concat(sides, filters(join.conditions())).toList());
        }
        if (unary instanceof Minus minus) {
            return new Plan("minus", "", List.of(input, of(minus.removed())));
        }
        if (unary instanceof Extend extend) {
            return using(
                    "bind",
                    text(extend.expression()) + " AS " + term(extend.variable()),
                    List.of(input),
                    List.of(extend.expression()));
        }
        if (unary instanceof GroupBy group) {
            return using(
                    "group",
                    terms(group.by().keySet()),
                    List.of(input),
                    Iterables.concat(group.by().values(), group.arguments()));
        }
        if (unary instanceof OrderBy order) {
            String keys = IntStream.range(0, order.sortKeys().size())
                    .mapToObj(i -> (order.descending().get(i) ? "DESC " : "")
                            + text(order.sortKeys().get(i)))
                    .collect(Collectors.joining(", "));
            return using("order", keys, List.of(input), order.sortKeys());
        }
        return modifier(unary, List.of(input));
    }

    private Plan modifier(Unary unary, List<Plan> input) {
        if (unary instanceof InGraph graph) {
            return new Plan("graph", term(graph.name()), input);
        }
        if (unary instanceof Project project) {
            return new Plan("project", terms(project.variables()), input);
        }
        if (unary instanceof Slice slice) {
            String limit = slice.limit() == Long.MAX_VALUE ? "" : "LIMIT " + slice.limit();
            return new Plan("slice", (limit + (slice.offset() == 0 ? "" : " OFFSET " + slice.offset())).strip(), input);
        }
        Preconditions.checkArgument(unary instanceof Distinct, "no words for %s", unary);
        return new Plan("distinct", "", input);
    }

    private Stream<Plan> filters(List<Expression> filters) {
        return filters.stream().map(filter -> using("filter", text(filter), List.of(), List.of(filter)));
    }

    /** An operator, with the EXISTS patterns of its expressions as further inputs. */
    private Plan using(String operator, String detail, List<Plan> inputs, Iterable<Expression> expressions) {
        Stream<Plan> tests = Streams.stream(expressions)
                .flatMap(expression -> expression.tests().stream())
                .map(test -> new Plan(
                        test.negated() ? "not exists" : "exists",
                        "AS " + term(test.result()),
                        List.of(of(test.pattern()))));
        return new Plan(operator, detail, Stream.concat(inputs.stream(), tests).toList());
    }

    private static Plan leaf(String operator, String detail) {
        return new Plan(operator, detail, List.of());
    }

    private String text(Expression expression) {
        IndentedLineBuffer out = new IndentedLineBuffer();
        ExprUtils.fmtSPARQL(out, expression.expr().applyNodeTransform(this::named), words);
        return out.asString();
    }

    private String terms(Set<Var> variables) {
        return variables.stream().map(this::term).collect(Collectors.joining(" "));
    }

    private String term(Node term) {
        return FmtUtils.stringForNode(named(term), words);
    }

    /** Variables for blank nodes, aggregates and EXISTS have no names that SPARQL can spell, so they are numbered. */
    private Node named(Node term) {
        return term instanceof Var variable && !variable.isNamedVar()
                ? hidden.computeIfAbsent(variable, unused -> Var.alloc("_" + (hidden.size() + 1)))
                : term;
    }
}
