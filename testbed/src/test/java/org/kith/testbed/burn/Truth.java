package org.kith.testbed.burn;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Sets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.vocabulary.RDF;

/**
 * What a central store would hold, kept apart from the code under test. A change that has failed is in doubt: its
 * triples may or may not be seen, until a later change or a settle of the same publisher has succeeded.
 */
final class Truth {
    private final Map<String, Set<Triple>> held = new HashMap<>();
    private final Map<String, Set<Triple>> inDoubt = new HashMap<>();

    private final Set<String> unloading = new HashSet<>();

    Set<Triple> of(String publisher) {
        return held.getOrDefault(publisher, Set.of());
    }

    boolean hasPublished(String publisher) {
        return held.containsKey(publisher);
    }

    void acknowledged(String publisher, Set<Triple> now) {
        held.put(publisher, now);
        inDoubt.remove(publisher);
        unloading.remove(publisher);
    }

    /** An unload that has failed may yet be finished, at any time until the publisher has caught up. */
    void failed(String publisher, boolean unload, Set<Triple> found) {
        Set<Triple> doubted = inDoubt.computeIfAbsent(publisher, name -> new HashSet<>());
        doubted.addAll(Sets.symmetricDifference(of(publisher), found));
        if (unload) {
            unloading.add(publisher);
            doubted.addAll(found);
        }
        held.put(publisher, found);
    }

    boolean isUnloading(String publisher) {
        return unloading.contains(publisher);
    }

    void caughtUp(String publisher, Set<Triple> found) {
        if (hasPublished(publisher)) {
            assertThat(found)
                    .as("the knowledge base of %s", publisher)
                    .isIn(of(publisher), isUnloading(publisher) ? Set.of() : of(publisher));
            acknowledged(publisher, found);
        }
    }

    Graph atLeast() {
        Graph graph = GraphMemFactory.createDefaultGraphSameTerm();
        held.forEach((publisher, triples) -> Sets.difference(triples, inDoubt.getOrDefault(publisher, Set.of()))
                .forEach(graph::add));
        return graph;
    }

    Graph atMost() {
        Graph graph = GraphMemFactory.createDefaultGraphSameTerm();
        Stream.concat(held.values().stream(), inDoubt.values().stream())
                .flatMap(Set::stream)
                .forEach(graph::add);
        return graph;
    }

    /** A complete answer has every row, once. Not even an incomplete one may have a row that is wrong. */
    void check(String query, List<Binding> rows, boolean complete) {
        List<String> seen = text(rows);
        assertThat(seen).as("the rows of %s", query).doesNotHaveDuplicates().isSubsetOf(rows(query, atMost()));
        if (complete) {
            assertThat(seen).as("the complete answer to %s", query).containsAll(rows(query, atLeast()));
        }
    }

    void checkPaths(Node from, Node to, int k, long count, boolean complete) {
        assertThat(count)
                .as("the paths from %s to %s", from, to)
                .isBetween(
                        complete ? paths(atLeast(), List.of(from), to, k) : 0, paths(atMost(), List.of(from), to, k));
    }

    private static long paths(Graph graph, List<Node> path, Node to, int k) {
        Node at = path.get(path.size() - 1);
        if (at.equals(to) || k == 0) {
            return at.equals(to) && path.size() > 1 ? 1 : 0;
        }
        return graph.stream()
                .filter(edge -> !edge.getPredicate().equals(RDF.Nodes.type))
                .filter(edge -> edge.getSubject().equals(at) || edge.getObject().equals(at))
                .map(edge -> edge.getSubject().equals(at) ? edge.getObject() : edge.getSubject())
                .filter(next -> !path.contains(next))
                .mapToLong(next -> paths(
                        graph, Stream.concat(path.stream(), Stream.of(next)).toList(), to, k - 1))
                .sum();
    }

    private static List<String> rows(String query, Graph graph) {
        return text(
                ImmutableList.copyOf(QueryExec.graph(graph).query(query).table().rows()));
    }

    private static List<String> text(List<Binding> rows) {
        return rows.stream()
                .map(row -> Stream.of("s", "p", "o", "x")
                        .map(name -> String.valueOf(row.get(name)))
                        .collect(Collectors.joining(" ")))
                .toList();
    }
}
