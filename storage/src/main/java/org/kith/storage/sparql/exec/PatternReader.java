package org.kith.storage.sparql.exec;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.kith.storage.sparql.row.Rows;
import org.kith.storage.sparql.source.QuadSource;
import org.kith.storage.sparql.source.QuadSource.Demand;
import org.kith.storage.sparql.source.QuadSource.GraphMatch;
import org.kith.storage.sparql.source.QuadSource.Match;

/** Sends patterns to the source, a block at a time, in as few calls as their graphs allow. */
record PatternReader(QuadSource source, Statistics statistics, int block) {
    /** One call for all named graphs brings matches that are not wanted. It pays if one graph in so many is. */
    private static final int WANTED_ONE_IN = 4;

    static boolean isPossible(Triple pattern) {
        return !pattern.getSubject().isLiteral()
                && (pattern.getPredicate().isURI() || pattern.getPredicate().equals(Node.ANY));
    }

    /** The matches in the merge of some graphs. */
    Iterator<Match> in(List<Node> graphs, List<Triple> patterns, Demand demand) {
        Iterator<GraphMatch> found;
        if (isWorthAskingAll(graphs, patterns.get(0))) {
            Set<Node> wanted = Set.copyOf(graphs);
            found = Rows.mapSome(
                    inNamedGraphs(patterns, demand), match -> wanted.contains(match.graph()) ? match : null);
        } else {
            found = inBlocks(
                    patterns,
                    some -> Rows.flatMap(
                            graphs.iterator(),
                            graph ->
                                    Rows.map(source.find(graph, some, demand), match -> new GraphMatch(graph, match))));
        }
        Iterator<Match> matches = Rows.map(found, GraphMatch::match);
        return graphs.size() == 1 ? matches : Rows.distinct(matches, match -> match, Match::footprint, demand.memory());
    }

    private boolean isWorthAskingAll(List<Node> graphs, Triple pattern) {
        return graphs.size() > 1
                && graphs.stream().noneMatch(Quad::isDefaultGraph)
                && (pattern.getSubject().isConcrete()
                        || (long) graphs.size() * WANTED_ONE_IN
                                >= statistics.graphs().size());
    }

    Iterator<GraphMatch> inNamedGraphs(List<Triple> patterns, Demand demand) {
        return inBlocks(patterns, some -> source.findInNamedGraphs(some, demand));
    }

    private Iterator<GraphMatch> inBlocks(List<Triple> patterns, Function<List<Triple>, Iterator<GraphMatch>> call) {
        int[] possible = IntStream.range(0, patterns.size())
                .filter(i -> isPossible(patterns.get(i)))
                .toArray();
        return Rows.flatMap(
                Lists.partition(Ints.asList(possible), block).iterator(),
                batch -> Rows.map(
                        call.apply(batch.stream().map(patterns::get).toList()),
                        found -> new GraphMatch(
                                found.graph(),
                                new Match(
                                        batch.get(found.match().pattern()),
                                        found.match().triple()))));
    }
}
