package org.kith.storage.sparql.exec;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.path.P_Alt;
import org.apache.jena.sparql.path.P_Inverse;
import org.apache.jena.sparql.path.P_Link;
import org.apache.jena.sparql.path.P_NegPropSet;
import org.apache.jena.sparql.path.P_OneOrMore1;
import org.apache.jena.sparql.path.P_Path1;
import org.apache.jena.sparql.path.P_Path2;
import org.apache.jena.sparql.path.P_Seq;
import org.apache.jena.sparql.path.P_ZeroOrMore1;
import org.apache.jena.sparql.path.P_ZeroOrOne;
import org.apache.jena.sparql.path.Path;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.storage.cancel.Cancellation;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.row.Rows;
import org.kith.storage.sparql.source.PushedFilter;
import org.kith.storage.sparql.source.QuadSource;

/** Follows a property path from many nodes at once: one lookup for each step of a frontier, and no recursion on data. */
public final class PathSearch {
    private final Scope scope;
    private final Set<Node> touched = new HashSet<>();

    /** All that it fetches counts against the scope's memory. */
    PathSearch(Scope scope) {
        this.scope = scope;
    }

    /** Fetches all that is needed, and returns where the path leads from each start, once for each way there. */
    Function<Node, List<Node>> from(Set<Node> starts, Path path, boolean forward) {
        if (path instanceof P_Link link) {
            return step(starts, link.getNode(), forward, List.of());
        }
        if (path instanceof P_Inverse inverse) {
            return from(starts, inverse.getSubPath(), !forward);
        }
        if (path instanceof P_NegPropSet negated) {
            return either(
                    stepExcept(starts, negated.getFwdNodes(), forward),
                    stepExcept(starts, negated.getBwdNodes(), !forward));
        }
        if (path instanceof P_Alt choice) {
            return either(from(starts, choice.getLeft(), forward), from(starts, choice.getRight(), forward));
        }
        if (path instanceof P_Seq sequence) {
            Function<Node, List<Node>> first =
                    from(starts, forward ? sequence.getLeft() : sequence.getRight(), forward);
            Set<Node> middles = new LinkedHashSet<>();
            starts.forEach(start -> middles.addAll(first.apply(start)));
            Function<Node, List<Node>> second =
                    from(middles, forward ? sequence.getRight() : sequence.getLeft(), forward);
            return start -> {
                try (MemoryBudget memory = scope.memory().part()) {
                    return memory.hold(
                            Rows.flatMap(
                                    first.apply(start).iterator(),
                                    middle -> second.apply(middle).iterator()),
                            end -> Footprint.REFERENCE);
                }
            };
        }
        if (path instanceof P_ZeroOrOne optional) {
            Function<Node, List<Node>> once = from(starts, optional.getSubPath(), forward);
            return start -> ImmutableSet.<Node>builder()
                    .add(start)
                    .addAll(once.apply(start))
                    .build()
                    .asList();
        }
        if (isClosure(path)) {
            return closure(starts, ((P_Path1) path).getSubPath(), forward, path instanceof P_ZeroOrMore1);
        }
        throw new KithException("the path " + path + " is not SPARQL 1.1");
    }

    private Function<Node, List<Node>> closure(Set<Node> starts, Path step, boolean forward, boolean withStart) {
        Map<Node, List<Node>> next = new HashMap<>();
        Set<Node> frontier = starts;
        while (!frontier.isEmpty()) {
            Function<Node, List<Node>> once = from(frontier, step, forward);
            for (Node node : frontier) {
                List<Node> ends = once.apply(node);
                scope.memory().take(Footprint.ENTRY + Footprint.REFERENCE * ends.size());
                next.put(node, ends);
            }
            frontier = frontier.stream()
                    .flatMap(node -> requireNonNull(next.get(node)).stream())
                    .filter(node -> !next.containsKey(node))
                    .collect(ImmutableSet.toImmutableSet());
        }
        return start -> {
            Cancellation.check();
            Set<Node> seen = new HashSet<>();
            List<Node> reached = new ArrayList<>(withStart ? List.of(start) : requireNonNull(next.get(start)));
            reached.removeIf(node -> !seen.add(node));
            for (int i = 0; i < reached.size(); i++) {
                for (Node node : requireNonNull(next.get(reached.get(i)))) {
                    if (seen.add(node)) {
                        reached.add(node);
                    }
                }
            }
            return reached;
        };
    }

    private Function<Node, List<Node>> stepExcept(Set<Node> starts, List<Node> excluded, boolean forward) {
        return step(excluded.isEmpty() ? Set.of() : starts, Node.ANY, forward, excluded);
    }

    private Function<Node, List<Node>> step(Set<Node> starts, Node predicate, boolean forward, List<Node> excluded) {
        ListMultimap<Node, Node> ends = ArrayListMultimap.create();
        find(starts, predicate, forward).forEachRemaining(triple -> {
            Node start = forward ? triple.getSubject() : triple.getObject();
            touched.add(start);
            if (!excluded.contains(triple.getPredicate())) {
                ends.put(start, forward ? triple.getObject() : triple.getSubject());
                scope.memory().take(Footprint.of(triple));
            }
        });
        return ends::get;
    }

    private Iterator<Triple> find(Set<Node> starts, Node predicate, boolean forward) {
        List<Triple> patterns = starts.stream()
                .map(start ->
                        forward ? Triple.create(start, predicate, Node.ANY) : Triple.create(Node.ANY, predicate, start))
                .toList();
        return Rows.map(scope.lookups().find(scope, template(predicate), patterns), QuadSource.Match::triple);
    }

    private static Function<Node, List<Node>> either(
            Function<Node, List<Node>> left, Function<Node, List<Node>> right) {
        return start -> ImmutableList.copyOf(Iterables.concat(left.apply(start), right.apply(start)));
    }

    /** Those of the nodes that are a subject or object in the graph. Asks only about those that no step has met. */
    Set<Node> inGraph(Set<Node> nodes) {
        Set<Node> unknown = new LinkedHashSet<>(Sets.difference(nodes, touched));
        for (boolean forward : List.of(true, false)) {
            Iterator<Triple> triples = find(ImmutableSet.copyOf(unknown), Node.ANY, forward);
            while (!unknown.isEmpty() && triples.hasNext()) {
                Triple triple = triples.next();
                unknown.remove(forward ? triple.getSubject() : triple.getObject());
            }
        }
        return Sets.difference(nodes, unknown);
    }

    /** Lazily, distinct nodes of the graph, among them all from which the path leads anywhere. */
    Iterator<Node> possibleStarts(Path path) {
        Iterator<QuadSource.Match> edges = Rows.flatMap(
                (mayBeEmpty(path) ? Set.of(Triple.ANY) : templates(path)).iterator(),
                template -> scope.lookups()
                        .find(scope, template, List.of(template), scope.firstBlock(), PushedFilter.NONE));
        return Rows.distinct(
                Rows.flatMap(
                        edges,
                        edge -> List.of(
                                        edge.triple().getSubject(),
                                        edge.triple().getObject())
                                .iterator()),
                node -> node,
                node -> Footprint.ENTRY + Footprint.of(node),
                scope.memory());
    }

    /** Whether it is {@code step*} or {@code step+}, whose ends each count once. */
    static boolean isClosure(Path path) {
        return path instanceof P_ZeroOrMore1 || path instanceof P_OneOrMore1;
    }

    /** Where a closure leads from one node, the nearest first. It fetches no further than it has been read. */
    Iterator<Node> reachable(Node start, Path closure, boolean forward) {
        Path step = ((P_Path1) closure).getSubPath();
        boolean withStart = closure instanceof P_ZeroOrMore1;
        Set<Node> seen = new HashSet<>(withStart ? Set.of(start) : Set.of());
        Iterator<Iterator<Node>> levels = new AbstractIterator<>() {
            private Set<Node> frontier = Set.of(start);

            @Override
            protected @Nullable Iterator<Node> computeNext() {
                Function<Node, List<Node>> once = from(frontier, step, forward);
                frontier = frontier.stream()
                        .flatMap(node -> once.apply(node).stream())
                        .filter(seen::add)
                        .collect(ImmutableSet.toImmutableSet());
                scope.memory().take(Footprint.ENTRY * frontier.size());
                return frontier.isEmpty() ? endOfData() : frontier.iterator();
            }
        };
        return Iterators.concat(List.copyOf(seen).iterator(), Rows.flatMap(levels, level -> level));
    }

    /** Whether the path matches without taking a step. */
    public static boolean mayBeEmpty(Path path) {
        if (path instanceof P_Seq both) {
            return mayBeEmpty(both.getLeft()) && mayBeEmpty(both.getRight());
        }
        if (path instanceof P_Alt choice) {
            return mayBeEmpty(choice.getLeft()) || mayBeEmpty(choice.getRight());
        }
        return path instanceof P_ZeroOrOne
                || path instanceof P_ZeroOrMore1
                || (path instanceof P_Path1 one && mayBeEmpty(one.getSubPath()));
    }

    /** The patterns that match every edge the path could take. */
    public static Set<Triple> templates(Path path) {
        if (path instanceof P_Path2 two) {
            return Sets.union(templates(two.getLeft()), templates(two.getRight()))
                    .immutableCopy();
        }
        if (path instanceof P_Path1 one) {
            return templates(one.getSubPath());
        }
        return Set.of(template(path instanceof P_Link link ? link.getNode() : Node.ANY));
    }

    private static Triple template(Node predicate) {
        return Triple.create(Node.ANY, predicate, Node.ANY);
    }
}
