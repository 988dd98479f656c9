package org.kith.storage.association;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.OWL;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;

/** The paths of one central graph, found by the plainest search there is. It shares no code with the product. */
final class BruteForce {
    private static final Set<Node> NO_EDGES = Set.of(
            RDF.Nodes.type,
            RDFS.Nodes.subClassOf,
            RDFS.Nodes.subPropertyOf,
            RDFS.Nodes.domain,
            RDFS.Nodes.range,
            RDFS.Nodes.label,
            RDFS.Nodes.comment);

    private final Set<Triple> all;
    private final PathQuery query;
    private final List<Triple> edges;
    private final Map<Node, Set<Node>> names = new HashMap<>();

    private BruteForce(Set<Triple> all, PathQuery query) {
        this.all = all;
        this.query = query;
        List<Triple> every = all.stream()
                .filter(triple -> !triple.getObject().isLiteral() && !NO_EDGES.contains(triple.getPredicate()))
                .toList();
        Predicate<Node> barred = entity -> !entity.equals(query.from)
                && !entity.equals(query.to)
                && (query.avoid.stream().anyMatch(term -> countsAs(entity, term))
                        || every.stream()
                                        .filter(edge -> edge.getSubject().equals(entity)
                                                || edge.getObject().equals(entity))
                                        .count()
                                > query.mostDegree);
        edges = new ArrayList<>(every);
        edges.removeIf(edge -> barred.test(edge.getSubject())
                || barred.test(edge.getObject())
                || !Collections.disjoint(above(edge.getPredicate()), query.avoid));
        for (Triple edge : List.copyOf(edges)) {
            if (query.sameAs && edge.getPredicate().equals(OWL.sameAs.asNode())) {
                edges.remove(edge);
                Set<Node> both = Sets.union(names(edge.getSubject()), names(edge.getObject()))
                        .immutableCopy();
                both.forEach(name -> names.put(name, both));
            }
        }
    }

    /** Each path as its triples in order. */
    static List<List<Triple>> paths(Set<Triple> all, PathQuery query) {
        var search = new BruteForce(all, query);
        List<List<Triple>> found = new ArrayList<>();
        search.extend(List.of(search.names(query.from)), List.of(), found::add);
        int least = found.stream().mapToInt(List::size).min().orElse(0);
        found.removeIf(path -> query.shortest && path.size() > least);
        return found;
    }

    private Set<Node> names(Node entity) {
        return names.getOrDefault(entity, Set.of(entity));
    }

    private void extend(List<Set<Node>> visited, List<Triple> path, Consumer<List<Triple>> found) {
        Set<Node> here = Iterables.getLast(visited);
        if (here.contains(query.to)) {
            if (!path.isEmpty() && query.via.stream().allMatch(term -> passes(visited, path, term))) {
                found.accept(path);
            }
            return;
        }
        for (Triple edge : path.size() < query.k ? edges : List.<Triple>of()) {
            boolean forward = here.contains(edge.getSubject());
            Set<Node> next = names(forward ? edge.getObject() : edge.getSubject());
            if ((forward || (!query.directed && here.contains(edge.getObject()))) && !visited.contains(next)) {
                extend(
                        Stream.concat(visited.stream(), Stream.of(next)).toList(),
                        Stream.concat(path.stream(), Stream.of(edge)).toList(),
                        found);
            }
        }
    }

    private boolean passes(List<Set<Node>> visited, List<Triple> path, Node term) {
        return path.stream().anyMatch(edge -> above(edge.getPredicate()).contains(term))
                || visited.subList(1, path.size()).stream()
                        .flatMap(Set::stream)
                        .anyMatch(entity -> countsAs(entity, term));
    }

    private boolean countsAs(Node entity, Node term) {
        return entity.equals(term)
                || objects(entity, Set.of(RDF.Nodes.type))
                        .anyMatch(type -> above(type).contains(term));
    }

    private Set<Node> above(Node term) {
        return ImmutableSet.copyOf(com.google.common.graph.Traverser.<Node>forGraph(
                        child -> objects(child, Set.of(RDFS.Nodes.subClassOf, RDFS.Nodes.subPropertyOf))
                                .toList())
                .breadthFirst(term));
    }

    private Stream<Node> objects(Node subject, Set<Node> predicates) {
        return all.stream()
                .filter(triple -> triple.getSubject().equals(subject) && predicates.contains(triple.getPredicate()))
                .map(Triple::getObject);
    }
}
