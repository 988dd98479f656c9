package org.kith.storage.sparql;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterators;
import com.google.common.primitives.Longs;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.graph.compose.Union;
import org.apache.jena.sparql.core.DatasetGraph;
import org.kith.storage.sparql.row.Rows;
import org.kith.storage.sparql.source.QuadSource;

/** A source over a dataset in memory, which counts what it is asked. */
public class MemorySource implements QuadSource {
    private final DatasetGraph data;
    int calls;
    long patternsSent;
    long rowsReturned;

    public MemorySource(DatasetGraph data) {
        this.data = data;
    }

    @Override
    public long[] estimate(List<Triple> patterns) {
        calls++;
        return patterns.stream()
                .mapToLong(pattern -> Longs.min(
                        count(pattern.getSubject(), Node.ANY, Node.ANY),
                        count(Node.ANY, pattern.getPredicate(), Node.ANY),
                        count(Node.ANY, Node.ANY, pattern.getObject())))
                .toArray();
    }

    private long count(Node subject, Node predicate, Node object) {
        return Iterators.size(data.find(Node.ANY, subject, predicate, object));
    }

    @Override
    public Iterator<Match> find(Node graph, List<Triple> patterns, Demand demand) {
        calls++;
        patternsSent += patterns.size();
        Graph triples = graph.equals(Node.ANY)
                ? new Union(data.getDefaultGraph(), data.getUnionGraph())
                : data.containsGraph(graph) ? data.getGraph(graph) : Graph.emptyGraph;
        var passes = demand.pushed().compile();
        // Backwards, as nothing may depend on which order it is.
        return Rows.flatMap(
                IntStream.iterate(patterns.size() - 1, i -> i >= 0, i -> i - 1).iterator(),
                i -> Rows.mapSome(triples.find(patterns.get(i)), triple -> {
                    rowsReturned++;
                    return passes.test(List.of(triple.getSubject(), triple.getPredicate(), triple.getObject())::get)
                            ? new Match(i, triple)
                            : null;
                }));
    }

    @Override
    public List<Node> graphs() {
        calls++;
        return ImmutableList.copyOf(data.listGraphNodes());
    }
}
