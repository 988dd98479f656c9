package org.kith.storage.sparql.exec;

import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.aggregate.AggCustom;
import org.apache.jena.sparql.expr.aggregate.AggGroupConcat;
import org.apache.jena.sparql.expr.aggregate.AggGroupConcatDistinct;
import org.apache.jena.sparql.expr.aggregate.Aggregator;
import org.apache.jena.sparql.serializer.SerializationContext;
import org.kith.overlay.KithException;

/**
 * One set function of a query, such as {@code COUNT(DISTINCT ?x)}.
 *
 * @param call as Jena has parsed it
 * @param arguments none for {@code COUNT(*)}
 */
public record Aggregate(Aggregator call, List<Expression> arguments, boolean distinct) {
    /** Jena tells of DISTINCT only in a call's text, where it follows the first bracket. */
    private static final Pattern DISTINCT = Pattern.compile("(?i)(<[^>]*>)?[^(]*\\(distinct ");

    public static Aggregate of(Aggregator call, List<Expression> arguments) {
        return new Aggregate(
                call,
                arguments,
                DISTINCT.matcher(call.asSparqlExpr(new SerializationContext())).lookingAt());
    }

    /** Whether the same rows in another order may give another value. */
    boolean dependsOnOrder() {
        return !Set.of("COUNT", "SUM", "AVG", "MIN", "MAX").contains(call.getName());
    }

    /** For one group. What it holds counts against the scope's memory. */
    Accumulator start(Scope scope) {
        Accumulator all = accumulator(scope);
        return distinct ? new Accumulator.OfDistinct(all, row -> identity(row, scope), scope.memory()) : all;
    }

    private Accumulator accumulator(Scope scope) {
        if (call instanceof AggCustom custom) {
            var planned = new ExprList(Lists.transform(arguments, Expression::evaluated));
            return new Accumulator.Extension(
                    new AggCustom(custom.getIRI(), false, planned), scope.run().functions());
        }
        if (arguments.isEmpty()) {
            return new Accumulator.Count(row -> true);
        }
        Expression argument = arguments.get(0);
        return switch (call.getName()) {
            case "COUNT" -> new Accumulator.Count(row -> argument.term(row, scope) != null);
            case "SUM", "AVG" -> new Sum(argument, call.getName().equals("AVG"), scope);
            case "MIN" -> new Accumulator.Least(argument, Comparator.naturalOrder(), scope);
            case "MAX" -> new Accumulator.Least(argument, Comparator.reverseOrder(), scope);
            case "SAMPLE" -> new Accumulator.Sample(argument, scope);
            case "GROUP_CONCAT" -> new Accumulator.Concatenation(argument, separator(), scope);
            default -> throw new KithException("the aggregate " + call.getName() + " is not SPARQL 1.1");
        };
    }

    private String separator() {
        String given = call instanceof AggGroupConcat concat
                ? concat.getSeparator()
                : ((AggGroupConcatDistinct) call).getSeparator();
        return Objects.requireNonNullElse(given, " ");
    }

    /** What DISTINCT compares: the arguments or, without any, the row's named variables and their values. */
    private List<Node> identity(Binding row, Scope scope) {
        List<Node> terms = new ArrayList<>(Math.max(1, arguments.size()));
        if (arguments.isEmpty()) {
            Streams.stream(row.vars())
                    .filter(variable -> variable.isNamedVar())
                    .sorted(Comparator.comparing(Var::getVarName))
                    .forEach(variable -> Collections.addAll(terms, variable, row.get(variable)));
        }
        arguments.forEach(argument -> terms.add(Objects.requireNonNullElse(argument.term(row, scope), Node.ANY)));
        return terms;
    }
}
