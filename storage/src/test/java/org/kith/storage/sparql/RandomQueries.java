package org.kith.storage.sparql;

import java.util.List;
import java.util.Random;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.QueryParseException;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;

/** Small random datasets, and random queries over the same few terms, so that patterns often match and share variables. */
public final class RandomQueries {
    private static final String PREFIX = "PREFIX : <http://x.example/> ";

    private final Random random;

    public RandomQueries(long seed) {
        random = new Random(seed);
    }

    public DatasetGraph dataset() {
        StringBuilder text = new StringBuilder(PREFIX);
        for (String graph : List.of("", ":g", ":a")) {
            // Every term that a query can name is a node of every graph: Jena's empty paths differ for others.
            text.append(graph).append("{ :a :z :b, :c, :d, :g, :a, :p, :q, :r, :z, _:b, 1, 2, 'x' . ");
            for (int i = random.nextInt(graph.isEmpty() ? 30 : 10); i > 0; i--) {
                text.append(pick(":a", ":b", ":c", ":d", "_:b") + " " + predicate() + " "
                        + (chance(8) ? "_:b" : constant()) + " . ");
            }
            text.append("}");
        }
        DatasetGraph data = Jena.dataset();
        RDFParser.fromString(text.toString(), Lang.TRIG).parse(data);
        return data;
    }

    /** A valid query: one that binds a variable already in scope is drawn again. */
    public String query() {
        String text = candidate();
        try {
            QueryFactory.create(text);
            return text;
        } catch (QueryParseException e) {
            return query();
        }
    }

    private String candidate() {
        String from = chance(8) ? pick("FROM :g ", "FROM :g FROM :a FROM NAMED :g ", "FROM NAMED :a ") : "";
        String where = group(2);
        return PREFIX
                + switch (random.nextInt(12)) {
                    case 0 -> "ASK " + from + where;
                    case 1 -> "CONSTRUCT { ?x :p ?y . ?z :q ?x } " + from + where;
                    case 2 -> "DESCRIBE ?x :b " + from + where;
                    case 3 -> "SELECT DISTINCT * " + from + where;
                    case 4 -> "SELECT ?x ?y " + from + where + " ORDER BY DESC(?x) ?y LIMIT 5 OFFSET 1";
                    case 5 ->
                        "SELECT ?x (SUM(IF(EXISTS " + group(0) + ", 1, 0)) AS ?n) " + from + where + " GROUP BY ?x";
                    default -> "SELECT * " + from + where;
                };
    }

    private String group(int depth) {
        StringBuilder group = new StringBuilder("{ ");
        for (int i = random.nextInt(3); i >= 0; i--) {
            group.append(depth == 0 || chance(3) ? triple() : element(depth - 1))
                    .append(' ');
        }
        return group + "}";
    }

    private String element(int depth) {
        return switch (random.nextInt(11)) {
            case 0, 1 -> "OPTIONAL " + group(depth);
            case 2 -> group(depth) + " UNION " + group(depth);
            case 3 -> "MINUS " + group(depth);
            case 4, 5 -> "FILTER(" + condition(depth) + ")";
            case 6 -> "GRAPH " + pick("?g", "?g", "?x", ":g", ":absent") + " " + group(depth);
            case 7 ->
                "VALUES (?x " + pick("?y", "?z") + ") { (" + value() + " " + value() + ") (" + value() + " " + value()
                        + ") }";
            case 8 ->
                "BIND(" + pick(variable(), constant(), "COALESCE(?x, ?y)") + " AS " + pick("?v", "?w", "?z") + ")";
            case 9 -> "{ " + subquery(depth) + " }";
            default -> group(depth);
        };
    }

    private String subquery(int depth) {
        return switch (random.nextInt(5)) {
            case 0 -> "SELECT DISTINCT ?x ?y " + group(depth);
            case 1 -> "SELECT ?x (COUNT(*) AS ?n) " + group(depth) + " GROUP BY ?x";
            case 2 -> "SELECT (COUNT(?y) AS ?n) " + group(depth);
            case 3 -> "SELECT ?y " + group(depth) + " ORDER BY ?y LIMIT 3";
            default -> "SELECT ?x ?z " + group(depth);
        };
    }

    private String condition(int depth) {
        return switch (random.nextInt(9)) {
            case 0, 1 -> "EXISTS " + group(depth);
            case 2 -> "NOT EXISTS " + group(depth);
            case 3 -> pick("", "!") + "BOUND(" + variable() + ")";
            case 4 -> variable() + pick(" = ", " != ", " < ") + (chance(2) ? variable() : constant());
            case 5 -> variable() + " IN (" + constant() + ", " + constant() + ")";
            case 6 -> "isIRI(" + variable() + ")";
            default -> "(" + condition(0) + pick(" || ", " && ") + condition(0) + ")";
        };
    }

    private String triple() {
        String subject = chance(6) ? pick(":a", ":b", "[]") : variable();
        String verb = chance(6) ? path(2) : chance(8) ? variable() : predicate();
        return subject + " " + verb + " " + (chance(5) ? constant() : variable()) + " .";
    }

    private String path(int depth) {
        return switch (depth == 0 ? 0 : random.nextInt(7)) {
            case 0 -> predicate();
            case 1 -> "(" + path(depth - 1) + pick("/", "|") + path(depth - 1) + ")";
            case 2 -> "(^" + path(depth - 1) + ")";
            case 3 -> pick("(!:z)", "(!(:z|:p|^:z))");
            default -> "(" + path(depth - 1) + pick("*", "+", "?") + ")";
        };
    }

    private String variable() {
        return pick("?x", "?x", "?y", "?y", "?z", "?w");
    }

    private String predicate() {
        return pick(":p", ":p", ":q", ":r");
    }

    private String constant() {
        return pick(":a", ":b", ":c", ":d", ":a", ":b", ":g", "1", "2", "'x'");
    }

    private String value() {
        return chance(4) ? "UNDEF" : constant();
    }

    private boolean chance(int oneIn) {
        return random.nextInt(oneIn) == 0;
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
