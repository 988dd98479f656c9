package org.kith.storage.sparql;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.common.primitives.Longs;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.graph.compose.Union;
import org.apache.jena.sparql.core.DatasetGraph;
import org.kith.storage.sparql.row.Rows;
import org.kith.storage.sparql.source.PushedFilter;
import org.kith.storage.sparql.source.QuadSource;
import org.kith.storage.sparql.source.Star;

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
        Graph triples = graph(graph);
        Predicate<Triple> passes = passing(demand.pushed());
        // Backwards, as nothing may depend on which order it is.
        return Rows.flatMap(
                IntStream.iterate(patterns.size() - 1, i -> i >= 0, i -> i - 1).iterator(),
                i -> Rows.mapSome(triples.find(patterns.get(i)), triple -> {
                    rowsReturned++;
                    return passes.test(triple) ? new Match(i, triple) : null;
                }));
    }

    @Override
    public Iterator<GraphMatch> findInNamedGraphs(List<Triple> patterns, Demand demand) {
        return Rows.flatMap(
                graphs().iterator(),
                graph -> Rows.map(find(graph, patterns, demand), match -> new GraphMatch(graph, match)));
    }

    /** It says nothing of a blank subject, as the index says nothing of one that lies in several places. */
    @Override
    public Star.Matches stars(Node graph, List<Node> subjects, Star star) {
        calls++;
        patternsSent += subjects.size();
        Star.Matches matches = new Star.Matches(new HashMap<>(), new HashSet<>());
        for (Node subject : Iterables.filter(subjects, term -> !term.isBlank())) {
            Set<Triple> found = new LinkedHashSet<>();
            for (Star.Arm arm : star.arms()) {
                List<Triple> some = graph(graph)
                        .find(subject, arm.predicate(), arm.object())
                        .toList();
                found.addAll(some);
                if (arm.required() && some.stream().noneMatch(passing(arm.pushed()))) {
                    matches.failed().add(subject);
                }
            }
            if (!matches.failed().contains(subject)) {
                rowsReturned += found.size();
                matches.found().put(subject, List.copyOf(found));
            }
        }
        return matches;
    }

    private static Predicate<Triple> passing(PushedFilter pushed) {
        var passes = pushed.compile();
        return triple -> passes.test(List.of(triple.getSubject(), triple.getPredicate(), triple.getObject())::get);
    }

    private Graph graph(Node name) {
        return name.equals(Node.ANY)
                ? new Union(data.getDefaultGraph(), data.getUnionGraph())
                : data.containsGraph(name) ? data.getGraph(name) : Graph.emptyGraph;
    }

    @Override
    public List<Node> graphs() {
        calls++;
        return ImmutableList.copyOf(data.listGraphNodes());
    }
}
