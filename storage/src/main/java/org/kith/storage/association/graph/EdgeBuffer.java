package org.kith.storage.association.graph;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.graph.Triple;

/**
 * The triples that a search has gathered, each with the knowledge base that it came from. A triple may occur several
 * times.
 */
public final class EdgeBuffer {
    /** Stands for a knowledge base that was silent, and whose published triples were read in its place. */
    public static final String INDEX = "index";

    /** A row, and its share of the arrays that distances and pruning need. */
    private static final int BYTES_PER_ROW = 96;

    /** A distinct triple, and the knowledge bases that said it, in alphabetical order. */
    public record Said(int subject, int predicate, int object, List<String> sources) {}

    final TermTable terms;
    final TripleColumns rows = new TripleColumns();
    private final List<String> sources = new ArrayList<>();

    public EdgeBuffer(TermTable terms) {
        this.terms = terms;
    }

    public void add(PackedTriples triples, String source) {
        triples.read(terms, rows);
        sources.addAll(Collections.nCopies(rows.size() - sources.size(), source));
    }

    public void add(Triple triple, String source) {
        rows.accept(
                terms.number(triple.getSubject()),
                terms.number(triple.getPredicate()),
                terms.number(triple.getObject()));
        sources.add(source);
    }

    public int size() {
        return rows.size();
    }

    /** Roughly the heap that a search needs for these triples and their terms. */
    public long footprint() {
        return (long) BYTES_PER_ROW * size() + terms.footprint();
    }

    /** Passes on the triples from row {@code from} onwards. */
    public void forEach(int from, PackedTriples.Sink sink) {
        for (int row = from; row < size(); row++) {
            rows.give(row, sink);
        }
    }

    /** Each triple once, in an order that does not depend on how they came. */
    public List<Said> distinct() {
        return distinct(IntStream.range(0, size()).toArray());
    }

    List<Said> distinct(int[] someRows) {
        IntList runs = sort(someRows);
        return IntStream.range(1, runs.size())
                .mapToObj(run -> said(someRows, runs.getInt(run - 1), runs.getInt(run)))
                .toList();
    }

    /** Sorts rows so that the copies of a triple are adjacent. Returns where each triple starts, and the last one ends. */
    IntList sort(int[] someRows) {
        IntArrays.unstableSort(someRows, this::compare);
        IntList runs = new IntArrayList();
        for (int i = 0; i <= someRows.length; i++) {
            if (i == 0 || i == someRows.length || compare(someRows[i - 1], someRows[i]) != 0) {
                runs.add(i);
            }
        }
        return runs;
    }

    private int compare(int a, int b) {
        int order = terms.compare(rows.subjects.getInt(a), rows.subjects.getInt(b));
        order = order != 0 ? order : terms.compare(rows.objects.getInt(a), rows.objects.getInt(b));
        return order != 0 ? order : terms.compare(rows.predicates.getInt(a), rows.predicates.getInt(b));
    }

    /** Merges a run of rows that are copies of one triple. */
    Said said(int[] someRows, int from, int to) {
        Set<String> names =
                Arrays.stream(someRows, from, to).mapToObj(sources::get).collect(Collectors.toCollection(TreeSet::new));
        if (names.size() > 1) {
            names.remove(INDEX);
        }
        int row = someRows[from];
        return new Said(
                rows.subjects.getInt(row), rows.predicates.getInt(row), rows.objects.getInt(row), List.copyOf(names));
    }

    /** The objects of each subject, each once. */
    public SetMultimap<Integer, Integer> bySubject() {
        SetMultimap<Integer, Integer> objects = LinkedHashMultimap.create();
        forEach(0, (subject, predicate, object) -> objects.put(subject, object));
        return objects;
    }

    /** The given entities that have more than {@code degree} distinct edges here. */
    public BitSet busierThan(int degree, BitSet entities) {
        Adjacency graph = rows.adjacency(terms.size());
        BitSet busy = new BitSet();
        entities.stream().filter(node -> graph.degree(node) > degree).forEach(node -> {
            LongSet distinct = new LongOpenHashSet();
            for (int arc = graph.first(node); arc < graph.end(node); arc++) {
                int way = graph.isForward(arc) || graph.head(arc) == node ? 1 : 0;
                distinct.add((long) graph.head(arc) << 32 | (long) rows.predicates.getInt(graph.edge(arc)) << 1 | way);
            }
            busy.set(node, distinct.size() > degree);
        });
        return busy;
    }
}
