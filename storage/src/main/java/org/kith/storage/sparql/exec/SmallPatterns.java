package org.kith.storage.sparql.exec;

import com.google.common.collect.Iterators;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.source.PushedFilter;
import org.kith.storage.sparql.source.QuadSource;
import org.kith.storage.sparql.source.QuadSource.Demand;
import org.kith.storage.sparql.source.QuadSource.GraphMatch;

/**
 * The matches of those patterns of a query that have few. They are fetched together, wherever they stand, so that the
 * operands of a join and the branches of a UNION do not each wait for a round trip of their own.
 */
final class SmallPatterns {
    /** A pattern is small if so many like it fit in one block. */
    private static final int PER_BLOCK = 128;

    /** Which patterns are fetched changes the order of rows, so this cannot depend on the heap. */
    private static final long MOST_BYTES = 8 << 20;

    private final QuadSource source;
    private final Statistics statistics;
    private final QueryPatterns patterns;
    private final Limits limits;
    private @Nullable Map<Triple, MatchTable> inDefaultGraph;
    private @Nullable Map<Triple, MatchTable> inNamedGraphs;

    SmallPatterns(QuadSource source, Statistics statistics, QueryPatterns patterns, Limits limits) {
        this.source = source;
        this.statistics = statistics;
        this.patterns = patterns;
        this.limits = limits;
    }

    /** A table that has all of the template's matches in this graph, if it is one of the small ones. */
    @Nullable
    MatchTable of(Node graph, Triple template) {
        boolean named = !Quad.isDefaultGraph(graph);
        Set<Triple> templates = named ? patterns.insideGraphs() : patterns.outsideGraphs();
        if (templates.size() < 2 || !templates.contains(template) || !isSmall(template)) {
            return null;
        }
        if (named && inNamedGraphs == null) {
            inNamedGraphs = fetch(templates, source::findInNamedGraphs);
        } else if (!named && inDefaultGraph == null) {
            inDefaultGraph = fetch(
                    templates,
                    (small, demand) -> Iterators.transform(
                            source.find(graph, small, demand), match -> new GraphMatch(graph, match)));
        }
        Map<Triple, MatchTable> tables = named ? inNamedGraphs : inDefaultGraph;
        return tables == null ? null : tables.get(template);
    }

    private boolean isSmall(Triple template) {
        long matches = template.equals(Triple.ANY) ? 0 : statistics.estimate(template);
        return matches > 0 && matches <= limits.block() / PER_BLOCK && PatternReader.isPossible(template);
    }

    private Map<Triple, MatchTable> fetch(
            Set<Triple> templates, BiFunction<List<Triple>, Demand, Iterator<GraphMatch>> finder) {
        List<Triple> small = templates.stream().filter(this::isSmall).toList();
        if (small.size() < 2) {
            return Map.of();
        }
        Map<Triple, MatchTable> tables = new HashMap<>();
        small.forEach(template -> tables.put(template, new MatchTable()));
        MemoryBudget held = limits.memory().part();
        long bytes = 0;
        var matches = finder.apply(small, new Demand(Integer.MAX_VALUE, true, PushedFilter.NONE, held));
        while (matches.hasNext()) {
            GraphMatch found = matches.next();
            Triple triple = found.match().triple();
            bytes += Footprint.of(triple);
            if (bytes > MOST_BYTES) {
                held.close();
                return Map.of();
            }
            held.take(Footprint.of(triple));
            tables.computeIfAbsent(small.get(found.match().pattern()), unused -> new MatchTable())
                    .add(found.graph(), triple);
        }
        return tables;
    }
}
