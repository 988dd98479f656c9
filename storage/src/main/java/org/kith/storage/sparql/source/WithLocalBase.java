package org.kith.storage.sparql.source;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Iterators;
import com.google.common.collect.ListMultimap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Internal;
import org.kith.storage.kb.KnowledgeBase;
import org.kith.storage.sparql.row.MemoryBudget;

/** The published data together with the asker's own unpublished knowledge base, which each call scans in full. */
@Internal
public record WithLocalBase(QuadSource published, KnowledgeBase own, boolean union) implements QuadSource {
    @Override
    public long[] estimate(List<Triple> patterns) {
        long[] counts = published.estimate(patterns);
        match(graph -> true, patterns, found -> counts[found.match().pattern()]++);
        return counts;
    }

    @Override
    public Iterator<Match> find(Node graph, List<Triple> patterns, Demand demand) {
        MemoryBudget memory = demand.memory().part();
        Set<Match> local = new LinkedHashSet<>();
        boolean merged = !graph.isConcrete() || (union && Quad.isDefaultGraph(graph));
        match(
                name -> merged || name.equals(graph),
                patterns,
                found -> memory.take(local.add(found.match()) ? found.match().footprint() : 0));
        return memory.closedAfter(Iterators.concat(
                local.iterator(),
                Iterators.filter(published.find(graph, patterns, demand), match -> !local.contains(match))));
    }

    @Override
    public Iterator<GraphMatch> findInNamedGraphs(List<Triple> patterns, Demand demand) {
        MemoryBudget memory = demand.memory().part();
        Set<GraphMatch> local = new LinkedHashSet<>();
        match(
                name -> !Quad.isDefaultGraph(name),
                patterns,
                found -> memory.take(local.add(found) ? found.match().footprint() : 0));
        return memory.closedAfter(Iterators.concat(
                local.iterator(),
                Iterators.filter(published.findInNamedGraphs(patterns, demand), found -> !local.contains(found))));
    }

    private void match(Predicate<Node> graphs, List<Triple> patterns, Consumer<GraphMatch> found) {
        ListMultimap<Triple, Integer> numbers = ArrayListMultimap.create();
        Set<Triple> shapes = new LinkedHashSet<>();
        Triple bound = Triple.create(Quad.defaultGraphIRI, Quad.defaultGraphIRI, Quad.defaultGraphIRI);
        for (int i = 0; i < patterns.size(); i++) {
            numbers.put(patterns.get(i), i);
            shapes.add(masked(bound, patterns.get(i)));
        }

        own.read(quads -> quads.forEachRemaining(quad -> {
            if (graphs.test(quad.getGraph())) {
                Triple triple = quad.asTriple();
                shapes.forEach(shape -> numbers.get(masked(triple, shape))
                        .forEach(number -> found.accept(new GraphMatch(quad.getGraph(), new Match(number, triple)))));
            }
        }));
    }

    /** The triple with wildcards where the pattern has them. */
    private static Triple masked(Triple triple, Triple pattern) {
        return Triple.create(
                pattern.getSubject().isConcrete() ? triple.getSubject() : Node.ANY,
                pattern.getPredicate().isConcrete() ? triple.getPredicate() : Node.ANY,
                pattern.getObject().isConcrete() ? triple.getObject() : Node.ANY);
    }

    @Override
    public List<Node> graphs() {
        Set<Node> names = new LinkedHashSet<>(published.graphs());
        own.read(quads -> quads.forEachRemaining(quad -> names.add(quad.getGraph())));
        names.remove(Quad.defaultGraphIRI);
        return List.copyOf(names);
    }
}
