package org.kith.storage.sparql.update;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import com.google.common.collect.Multimaps;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.KithException;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.row.Rows;
import org.kith.storage.sparql.source.QuadSource;
import org.kith.storage.term.Terms;

/** The data as it will be after the operations of an update so far, which is what its next operation reads. */
public final class PendingChanges implements QuadSource {
    private final QuadSource source;
    private final UnaryOperator<Set<Quad>> others;
    private final MemoryBudget memory;
    private final Set<Quad> added = new LinkedHashSet<>();
    private final Set<Quad> removed = new LinkedHashSet<>();

    /** The removed quads that stay visible because other knowledge bases publish them. */
    private final Set<Quad> kept = new HashSet<>();

    /** The added quads again, for matching. */
    private final Map<Node, Graph> addedTo = new LinkedHashMap<>();

    public PendingChanges(QuadSource source, UnaryOperator<Set<Quad>> others, MemoryBudget memory) {
        this.memory = memory;
        this.source = source;
        this.others = others;
    }

    void insert(Collection<Quad> quads) {
        for (Quad quad : quads) {
            if (!Terms.fits(quad)) {
                throw new KithException("the update has changed nothing, because " + Terms.TOO_LARGE);
            }
            removed.remove(quad);
            kept.remove(quad);
            memory.take(added.add(quad) ? Footprint.of(quad) : 0);
            addedTo.computeIfAbsent(quad.getGraph(), name -> GraphMemFactory.createDefaultGraphSameTerm())
                    .add(quad.asTriple());
        }
    }

    void delete(Set<Quad> quads) {
        kept.addAll(others.apply(quads));
        for (Quad quad : quads) {
            memory.take(removed.add(quad) ? Footprint.of(quad) : 0);
            if (added.remove(quad)) {
                requireNonNull(addedTo.get(quad.getGraph())).delete(quad.asTriple());
            }
        }
    }

    public Changes changes() {
        return new Changes(Multimaps.index(added, Quad::getSubject).values().asList(), removed, kept.size());
    }

    @Override
    public long[] estimate(List<Triple> patterns) {
        return Arrays.stream(source.estimate(patterns))
                .map(count -> count + added.size())
                .toArray();
    }

    /** An update never asks for the merge of all graphs. */
    @Override
    public Iterator<Match> find(Node graph, List<Triple> patterns, Demand demand) {
        return Iterators.concat(
                Iterators.filter(source.find(graph, patterns, demand.unfiltered()), match -> isUnchanged(graph, match)),
                added(graph, patterns));
    }

    @Override
    public Iterator<GraphMatch> findInNamedGraphs(List<Triple> patterns, Demand demand) {
        Iterator<Node> grown = addedTo.keySet().stream()
                .filter(name -> !Quad.isDefaultGraph(name))
                .toList()
                .iterator();
        return Iterators.concat(
                Iterators.filter(
                        source.findInNamedGraphs(patterns, demand.unfiltered()),
                        found -> isUnchanged(found.graph(), found.match())),
                Rows.flatMap(grown, graph -> Rows.map(added(graph, patterns), match -> new GraphMatch(graph, match))));
    }

    private boolean isUnchanged(Node graph, Match match) {
        Quad quad = Quad.create(graph, match.triple());
        return !added.contains(quad) && (!removed.contains(quad) || kept.contains(quad));
    }

    private Iterator<Match> added(Node graph, List<Triple> patterns) {
        Graph fresh = addedTo.getOrDefault(graph, Graph.emptyGraph);
        return Rows.flatMap(
                IntStream.range(0, patterns.size()).iterator(),
                i -> Rows.map(fresh.find(patterns.get(i)), triple -> new Match(i, triple)));
    }

    @Override
    public List<Node> graphs() {
        Set<Node> shrunk = removed.stream().map(Quad::getGraph).collect(Collectors.toSet());
        return Stream.concat(source.graphs().stream(), addedTo.keySet().stream())
                .distinct()
                .filter(name -> !Quad.isDefaultGraph(name))
                .filter(name -> !shrunk.contains(name)
                        || find(name, List.of(Triple.ANY)).hasNext())
                .toList();
    }
}
