package org.kith.storage.association;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.OWL;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.XSD;
import org.kith.storage.association.ClassLinks.Bridge;
import org.kith.storage.association.ClassLinks.Sequence;
import org.kith.storage.association.graph.Harvest;
import org.kith.storage.association.graph.Kind;
import org.kith.storage.association.graph.TermTable;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.Hierarchy;
import org.kith.storage.association.search.Search;

/**
 * The ρ paper's PathGuide (section 4.1), drawn for one question from the schemas and types of all knowledge bases. A
 * sequence goes on from one class to another if either lies below the other, or if some entity belongs to both.
 */
final class PathGuide {
    /** A property with one of its domains and one of its ranges, its own or else the nearest that it inherits. */
    private record Arrow(int property, int domain, int range) {}

    private record Pair(int from, int to) {}

    private final Search search;
    private final EntityReader reader;
    private final PathQuery query;
    private final TermTable terms;
    private final List<Arrow> arrows = new ArrayList<>();
    private final Map<Pair, Integer> witnesses = new HashMap<>();
    private final Best<Sequence> found;
    private Hierarchy hierarchy;
    private Node from;
    private Node to;

    PathGuide(Search search, EntityReader reader, PathQuery query) {
        this.search = search;
        this.reader = reader;
        this.query = query;
        terms = search.terms();
        found = new Best<>(search, query.listed());
        hierarchy = new Hierarchy(new Harvest(terms));
        from = query.from;
        to = query.to;
    }

    ClassLinks run() {
        search.attempt(() -> {
            int[] ends = Names.resolve(search, reader, List.of(query.from, query.to));
            from = terms.term(ends[0]);
            to = terms.term(ends[1]);
            Harvest parents = readAll(Kind.PARENT);
            hierarchy = new Hierarchy(parents);
            readArrows(parents);
            readWitnesses();
            List<Walk> walks = Stream.of(new Pair(ends[0], ends[1]), new Pair(ends[1], ends[0]))
                    .distinct()
                    .map(Walk::new)
                    .toList();
            for (int length = 1; length <= query.k; length++) {
                for (Walk walk : walks) {
                    walk.extend(List.of(), Map.of(walk.ends.from, List.of()), length);
                }
            }
        });
        return new ClassLinks(from, to, found.offered(), Lists.transform(found.sorted(), Best.Entry::value));
    }

    private Harvest readAll(Kind kind) {
        var all = new Harvest(terms);
        reader.readAll(kind, all);
        return all;
    }

    private void readArrows(Harvest parents) {
        int domain = terms.number(RDFS.Nodes.domain);
        SetMultimap<Integer, Integer> domains = LinkedHashMultimap.create();
        SetMultimap<Integer, Integer> ranges = LinkedHashMultimap.create();
        readAll(Kind.SIGNATURE)
                .distinct()
                .forEach(said -> (said.predicate() == domain ? domains : ranges).put(said.subject(), said.object()));
        Set<Integer> properties = new TreeSet<>(
                Comparator.comparing(property -> terms.term(property).toString()));
        Iterables.concat(domains.keySet(), ranges.keySet(), parents.bySubject().keySet())
                .forEach(properties::add);
        for (int property : properties) {
            Sets.cartesianProduct(inherited(property, domains), inherited(property, ranges))
                    .forEach(both -> arrows.add(new Arrow(property, both.get(0), both.get(1))));
        }
        if (arrows.isEmpty()) {
            search.note("no property has both an rdfs:domain and an rdfs:range; load the schema to link classes");
        }
    }

    private Set<Integer> inherited(int property, SetMultimap<Integer, Integer> declared) {
        return hierarchy.ancestors(property).stream()
                .filter(declared::containsKey)
                .findFirst()
                .map(declared::get)
                .orElse(Set.of());
    }

    private void readWitnesses() {
        SetMultimap<Integer, Integer> types = LinkedHashMultimap.create();
        readAll(Kind.TYPE).distinct().forEach(said -> types.put(said.subject(), said.object()));
        Set<Set<Integer>> seen = new HashSet<>();
        for (int entity : types.keySet()) {
            search.check();
            Set<Integer> all = new HashSet<>();
            types.get(entity).forEach(type -> all.addAll(hierarchy.ancestors(type)));
            if (seen.add(all)) {
                all.forEach(a -> all.forEach(b -> witnesses.putIfAbsent(new Pair(a, b), entity)));
            }
        }
    }

    private boolean bySchema(int a, int b) {
        return hierarchy.inLine(a, b) || isAnything(a, b) || isAnything(b, a);
    }

    /** Whether a class takes in all resources, or all literals, and the other is one of those. */
    private boolean isAnything(int top, int other) {
        Node general = terms.term(top);
        boolean literal = terms.term(other).toString().startsWith(XSD.NS)
                || terms.term(other).equals(RDFS.Nodes.Literal);
        return literal
                ? general.equals(RDFS.Nodes.Literal)
                : (general.equals(RDFS.Nodes.Resource) || general.equals(OWL.Thing.asNode()));
    }

    /** The search in one direction. */
    private final class Walk {
        final Pair ends;
        private final Map<Pair, Optional<List<Bridge>>> crossings = new HashMap<>();

        /** For each range, the fewest properties that lead on from it to the end. */
        private final Map<Integer, Integer> toEnd = new HashMap<>();

        Walk(Pair ends) {
            this.ends = ends;
            Set<Integer> level = Set.of(ends.to);
            for (int steps = 0; steps < query.k; steps++) {
                search.check();
                Set<Integer> next = new HashSet<>();
                for (Arrow arrow : arrows) {
                    if (toEnd.getOrDefault(arrow.range, steps) == steps
                            && level.stream()
                                    .anyMatch(after -> cross(arrow.range, after).isPresent())) {
                        toEnd.put(arrow.range, steps);
                        next.add(arrow.domain);
                    }
                }
                level = next;
            }
        }

        /** No bridge or one; empty where there is no way. */
        private Optional<List<Bridge>> cross(int a, int b) {
            return crossings.computeIfAbsent(
                    new Pair(a, b),
                    pair -> bySchema(a, b)
                            ? Optional.of(List.of())
                            : Optional.ofNullable(witnesses.get(pair))
                                    .map(witness ->
                                            List.of(new Bridge(terms.term(a), terms.term(b), terms.term(witness)))));
        }

        /** The fewest bridges to a class, from any of those that a sequence has reached. */
        private Optional<List<Bridge>> enter(Map<Integer, List<Bridge>> reached, int next) {
            return reached.entrySet().stream()
                    .flatMap(at -> cross(at.getKey(), next)
                            .map(more -> Stream.concat(at.getValue().stream(), more.stream())
                                    .toList())
                            .stream())
                    .min(Comparator.comparingInt(List::size));
        }

        /** A sequence repeats no property. It may have reached several classes, each over some bridges. */
        void extend(List<Integer> sequence, Map<Integer, List<Bridge>> reached, int length) {
            search.check();
            if (sequence.size() == length) {
                enter(reached, ends.to)
                        .ifPresent(bridges -> found.offer(
                                0,
                                () -> new Sequence(
                                        terms.term(ends.from),
                                        sequence.stream().map(terms::term).toList(),
                                        bridges)));
                return;
            }
            Map<Integer, Map<Integer, List<Bridge>>> onward = new LinkedHashMap<>();
            for (Arrow arrow : arrows) {
                if (toEnd.getOrDefault(arrow.range, length) < length - sequence.size()
                        && !sequence.contains(arrow.property)) {
                    enter(reached, arrow.domain)
                            .ifPresent(bridges -> onward.computeIfAbsent(
                                            arrow.property, unseen -> new LinkedHashMap<>())
                                    .merge(arrow.range, bridges, (a, b) -> a.size() <= b.size() ? a : b));
                }
            }
            onward.forEach((property, ranges) -> extend(
                    ImmutableList.<Integer>builder()
                            .addAll(sequence)
                            .add(property)
                            .build(),
                    ranges,
                    length));
        }
    }
}
