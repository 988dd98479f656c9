package org.kith.storage.association.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntCollection;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.jena.vocabulary.OWL;

/**
 * The distinct edges of an edge buffer that lie on a short enough walk between two entities, laid out for enumeration as in
 * PathEnum (SIGMOD 2021): a node's arcs are in order of how near they lead to the end. Edges have one order whatever
 * the strategy that gathered them. Its nodes are terms; of merged terms, one stands for all.
 */
public final class Subgraph {
    final PathRules rules;
    final int start;
    final int end;

    /** The arcs of node n are those from {@code firstArc[n]} up to {@code firstArc[n + 1]}. */
    final int[] firstArc;

    final int[] heads;

    /** Twice the edge's number, plus one if the arc runs against it. */
    final int[] steps;

    /** For each arc, the fewest edges from its head to the end. */
    final byte[] rest;

    private final EdgeBuffer buffer;
    private final int[] standsFor;

    /** The buffer's rows that are kept, sorted so that the copies of one edge are adjacent. */
    private final int[] rows;

    private final IntList firstRow;
    private final IntList aliasRows = new IntArrayList();

    public Subgraph(EdgeBuffer buffer, PathRules rules) {
        this.buffer = buffer;
        this.rules = rules;
        standsFor = IntStream.range(0, buffer.terms.size()).toArray();
        int[] usable = usableRows();
        start = standsFor[rules.from()];
        end = standsFor[rules.to()];
        Adjacency graph = new Adjacency(
                standsFor.length, nodes(usable, buffer.rows.subjects), nodes(usable, buffer.rows.objects));
        Distances fromStart = distances(graph, start, end, true);
        Distances toEnd = distances(graph, end, start, false);
        rows = Arrays.stream(usable)
                .filter(row -> leads(tail(row), tip(row), fromStart, toEnd)
                        || (!rules.directed() && leads(tip(row), tail(row), fromStart, toEnd)))
                .toArray();
        firstRow = buffer.sort(rows);
        int[] arcs = IntStream.range(0, 2 * edges())
                .filter(step ->
                        (isForward(step) || !rules.directed()) && leads(head(step ^ 1), head(step), fromStart, toEnd))
                .toArray();
        firstArc = new int[standsFor.length + 1];
        int[] nearestFirst = sortedBy(arcs, step -> toEnd.to(head(step)), new int[rules.k() + 1]);
        steps = sortedBy(nearestFirst, step -> head(step ^ 1), firstArc);
        heads = Arrays.stream(steps).map(this::head).toArray();
        rest = new byte[steps.length];
        for (int arc = 0; arc < steps.length; arc++) {
            rest[arc] = (byte) toEnd.to(heads[arc]);
        }
    }

    /** The rows that the rules allow, less those that merge their ends. Those ends are merged. */
    private int[] usableRows() {
        BitSet merging = new BitSet();
        if (rules.sameAs()) {
            buffer.terms.withFingerprint(TermTable.fingerprint(OWL.sameAs.asNode()), merging::set);
        }
        TripleColumns all = buffer.rows;
        IntArrayList usable = new IntArrayList(all.size());
        for (int row = 0; row < all.size(); row++) {
            int subject = all.subjects.getInt(row);
            int object = all.objects.getInt(row);
            if (rules.allows(subject, all.predicates.getInt(row), object)) {
                if (merging.get(all.predicates.getInt(row))) {
                    standsFor[root(subject)] = root(object);
                    aliasRows.add(row);
                } else {
                    usable.add(row);
                }
            }
        }
        Arrays.setAll(standsFor, this::root);
        return usable.toIntArray();
    }

    private int root(int term) {
        int at = term;
        while (standsFor[at] != at) {
            standsFor[at] = standsFor[standsFor[at]];
            at = standsFor[at];
        }
        return at;
    }

    private int[] nodes(int[] someRows, IntList column) {
        return Arrays.stream(someRows).map(row -> standsFor[column.getInt(row)]).toArray();
    }

    private Distances distances(Adjacency graph, int origin, int goal, boolean forward) {
        var distances = new Distances(
                graph, arc -> rules.directed() && graph.isForward(arc) != forward ? Distances.FAR : 1, rules.k() - 1);
        distances.seed(origin, 0);
        return distances.spread(node -> node != goal && distances.to(node) < rules.k() - 1);
    }

    private boolean leads(int tail, int head, Distances fromStart, Distances toEnd) {
        return tail != head && tail != end && head != start && fromStart.to(tail) + 1 + toEnd.to(head) <= rules.k();
    }

    /** A stable counting sort, which leaves in {@code firsts} where the values with each key begin. */
    private static int[] sortedBy(int[] values, IntUnaryOperator key, int[] firsts) {
        for (int value : values) {
            firsts[key.applyAsInt(value)]++;
        }
        for (int i = 1; i < firsts.length; i++) {
            firsts[i] += firsts[i - 1];
        }
        int[] sorted = new int[values.length];
        for (int i = values.length - 1; i >= 0; i--) {
            sorted[--firsts[key.applyAsInt(values[i])]] = values[i];
        }
        return sorted;
    }

    private int tail(int row) {
        return standsFor[buffer.rows.subjects.getInt(row)];
    }

    private int tip(int row) {
        return standsFor[buffer.rows.objects.getInt(row)];
    }

    private int row(int edge) {
        return rows[firstRow.getInt(edge)];
    }

    /** The node that a step leads to. */
    int head(int step) {
        return isForward(step) ? tip(row(edge(step))) : tail(row(edge(step)));
    }

    public static int edge(int step) {
        return step >> 1;
    }

    /** Whether a step runs from its edge's subject to its object. */
    public static boolean isForward(int step) {
        return (step & 1) == 0;
    }

    public int edges() {
        return firstRow.size() - 1;
    }

    public int predicate(int edge) {
        return buffer.rows.predicates.getInt(row(edge));
    }

    public EdgeBuffer.Said said(int edge) {
        return buffer.said(rows, firstRow.getInt(edge), firstRow.getInt(edge + 1));
    }

    /** The owl:sameAs triples that have merged the ends of some edges. */
    public List<EdgeBuffer.Said> aliasesAlong(IntCollection edges) {
        BitSet nodes = new BitSet();
        edges.intStream()
                .map(this::row)
                .flatMap(row -> IntStream.of(tail(row), tip(row)))
                .forEach(nodes::set);
        return buffer.distinct(
                aliasRows.intStream().filter(row -> nodes.get(tail(row))).toArray());
    }

    /** The node that a term is, or has been merged into. */
    public int node(int term) {
        return standsFor[term];
    }

    /** Whether the two ends have turned out to be one entity. */
    public boolean endsAreMerged() {
        return start == end;
    }

    /** The terms that paths may pass through, under all their names. */
    public int[] innerTerms() {
        return IntStream.range(0, standsFor.length)
                .filter(term -> node(term) != start && firstArc[node(term)] < firstArc[node(term) + 1])
                .toArray();
    }

    /** The other names of the two ends. */
    public int[] aliasesOfEnds() {
        return IntStream.range(0, standsFor.length)
                .filter(term ->
                        (node(term) == start || node(term) == end) && term != rules.from() && term != rules.to())
                .toArray();
    }

    public int[] predicates() {
        return IntStream.range(0, edges()).map(this::predicate).distinct().toArray();
    }
}
