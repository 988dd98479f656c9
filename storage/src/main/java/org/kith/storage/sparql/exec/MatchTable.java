package org.kith.storage.sparql.exec;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.kith.storage.sparql.row.Rows;
import org.kith.storage.sparql.source.QuadSource.Match;

/** Matches that have been fetched, by graph. They are hashed on demand by whichever positions patterns fill in. */
final class MatchTable {
    /** Stands for whichever graph, or merge of graphs, the whole table is about. */
    static final Node ITS_GRAPH = Node.ANY;

    private record Hashing(Node graph, List<Boolean> open) {}

    private final Map<Node, List<Triple>> byGraph = new HashMap<>(2);
    private final Map<Hashing, ListMultimap<Triple, Triple>> hashed = new HashMap<>(2);

    /** Only before the first {@link #find}. */
    void add(Node graph, Triple triple) {
        byGraph.computeIfAbsent(graph, unused -> new ArrayList<>()).add(triple);
    }

    /** The patterns all have their wildcards in the same places. */
    Iterator<Match> find(Node graph, List<Triple> patterns) {
        List<Triple> triples = byGraph.get(graph);
        if (triples == null) {
            return Collections.emptyIterator();
        }
        Triple first = patterns.get(0);
        List<Boolean> open = Stream.of(first.getSubject(), first.getPredicate(), first.getObject())
                .map(Node.ANY::equals)
                .toList();
        ListMultimap<Triple, Triple> table = hashed.computeIfAbsent(
                new Hashing(graph, open),
                unused -> Multimaps.index(
                        triples,
                        triple -> Triple.create(
                                open.get(0) ? Node.ANY : triple.getSubject(),
                                open.get(1) ? Node.ANY : triple.getPredicate(),
                                open.get(2) ? Node.ANY : triple.getObject())));
        return Rows.flatMap(
                IntStream.range(0, patterns.size()).iterator(),
                i -> Rows.map(table.get(patterns.get(i)).iterator(), triple -> new Match(i, triple)));
    }
}
