package org.kith.storage.association;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.SetMultimap;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.OWL;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.XSD;
import org.kith.storage.association.ClassGraph.Arrow;
import org.kith.storage.association.ClassLinks.Bridge;
import org.kith.storage.association.ClassLinks.Sequence;
import org.kith.storage.association.graph.TermTable;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.SearchContext;

/**
 * The ρ paper's PathGuide (section 4.1), drawn for one question from the schemas and data of all knowledge bases. A
 * sequence goes on from one class to another if either lies below the other, or if some entity belongs to both.
 */
final class PathGuide {
    private record Pair(int from, int to) {}

    /** Where a sequence goes on from one class to another because an entity belongs to both. */
    private record Crossing(int from, int to, int witness) {}

    private record Chain(int origin, List<Integer> properties, List<Crossing> bridges) {}

    private final SearchContext search;
    private final EntityReader reader;
    private final PathQuery query;
    private final TermTable terms;
    private final Map<Pair, Integer> witnesses = new HashMap<>();
    private final TopK<Chain> found;
    private Node from;
    private Node to;

    PathGuide(SearchContext search, EntityReader reader, PathQuery query) {
        this.search = search;
        this.reader = reader;
        this.query = query;
        terms = search.terms();
        found = new TopK<>(search, query.listed());
        from = query.from;
        to = query.to;
    }

    ClassLinks run() {
        search.attempt(() -> {
            int one = resolve(query.from);
            int other = resolve(query.to);
            from = terms.term(one);
            to = terms.term(other);
            var classes = new ClassGraph(search, reader);
            findWitnesses(classes);
            List<Walk> walks = Stream.of(new Pair(one, other), new Pair(other, one))
                    .distinct()
                    .map(ends -> new Walk(classes, ends))
                    .toList();
            for (int length = 1; length <= query.k; length++) {
                for (Walk walk : walks) {
                    walk.extend(List.of(), Map.of(walk.ends.from, List.of()), length);
                }
            }
        });
        return new ClassLinks(
                from, to, found.offered(), Lists.transform(found.sorted(), entry -> sequence(entry.value())));
    }

    /** A standard datatype is known even where only literals have it, and no triple names it. */
    private int resolve(Node type) {
        return isDatatype(type) ? terms.number(type) : NameLookup.resolve(search, reader, List.of(type))[0];
    }

    private Sequence sequence(Chain chain) {
        return new Sequence(
                terms.term(chain.origin),
                chain.properties.stream().map(terms::term).toList(),
                chain.bridges.stream()
                        .map(at -> new Bridge(terms.term(at.from), terms.term(at.to), terms.term(at.witness)))
                        .toList());
    }

    private void findWitnesses(ClassGraph classes) {
        Set<Set<Integer>> seen = new HashSet<>();
        for (int entity : classes.types().keySet()) {
            search.check();
            Set<Integer> all = new HashSet<>();
            classes.types()
                    .get(entity)
                    .forEach(type -> all.addAll(classes.hierarchy().ancestors(type)));
            if (seen.add(all)) {
                all.forEach(a -> all.forEach(b -> witnesses.putIfAbsent(new Pair(a, b), entity)));
                search.checkMemory((long) ClassGraph.ENTRY_BYTES * witnesses.size());
            }
        }
    }

    private static boolean isDatatype(Node type) {
        return type.isURI()
                && (type.getURI().startsWith(XSD.NS)
                        || type.equals(RDFS.Nodes.Literal)
                        || type.equals(RDF.Nodes.langString));
    }

    /** Whether a class takes in all resources, or all literals, and the other is one of those. */
    private static boolean isAnything(Node general, Node other) {
        return isDatatype(other)
                ? general.equals(RDFS.Nodes.Literal)
                : (general.equals(RDFS.Nodes.Resource) || general.equals(OWL.Thing.asNode()));
    }

    /** Shorter sequences come first, and of one length those with fewer bridges, which one odd entity can make. */
    private double order(List<Integer> sequence, List<Crossing> bridges) {
        return sequence.size() * (query.k + 2.0) + bridges.size();
    }

    /** The search in one direction. */
    private final class Walk {
        final Pair ends;
        private final ClassGraph classes;
        private final Map<Pair, Optional<List<Crossing>>> crossings = new HashMap<>();

        /** For each range, the fewest properties that lead on from it to the end. */
        private final Map<Integer, Integer> toEnd = new HashMap<>();

        Walk(ClassGraph classes, Pair ends) {
            this.classes = classes;
            this.ends = ends;
            SetMultimap<Integer, Integer> domainsByRange = LinkedHashMultimap.create();
            classes.arrows().forEach(arrow -> domainsByRange.put(arrow.range(), arrow.domain()));
            Set<Integer> level = Set.of(ends.to);
            for (int steps = 0; steps < query.k; steps++) {
                Set<Integer> next = new HashSet<>();
                for (int range : domainsByRange.keySet()) {
                    search.check();
                    if (!toEnd.containsKey(range)
                            && level.stream()
                                    .anyMatch(after -> cross(range, after).isPresent())) {
                        toEnd.put(range, steps);
                        next.addAll(domainsByRange.get(range));
                    }
                }
                level = next;
            }
        }

        /** No bridge or one; empty where there is no way. */
        private Optional<List<Crossing>> cross(int a, int b) {
            if (crossings.size() > search.memory() / ClassGraph.ENTRY_BYTES / 4) {
                crossings.clear();
            }
            return crossings.computeIfAbsent(
                    new Pair(a, b),
                    pair -> bySchema(a, b)
                            ? Optional.of(List.of())
                            : Optional.ofNullable(witnesses.get(pair))
                                    .map(witness -> List.of(new Crossing(a, b, witness))));
        }

        private boolean bySchema(int a, int b) {
            return classes.hierarchy().inLine(a, b)
                    || isAnything(classes.term(a), classes.term(b))
                    || isAnything(classes.term(b), classes.term(a));
        }

        /** The fewest bridges to a class, from any of those that a sequence has reached. */
        private Optional<List<Crossing>> enter(Map<Integer, List<Crossing>> reached, int next) {
            search.check();
            return reached.entrySet().stream()
                    .flatMap(at -> cross(at.getKey(), next)
                            .map(more -> Stream.concat(at.getValue().stream(), more.stream())
                                    .toList())
                            .stream())
                    .min(Comparator.comparingInt(List::size));
        }

        /** A sequence repeats no property. It may have reached several classes, each over some bridges. */
        void extend(List<Integer> sequence, Map<Integer, List<Crossing>> reached, int length) {
            search.check();
            if (sequence.size() == length) {
                enter(reached, ends.to)
                        .ifPresent(bridges ->
                                found.offer(order(sequence, bridges), () -> new Chain(ends.from, sequence, bridges)));
                return;
            }
            Map<Integer, Map<Integer, List<Crossing>>> onward = new LinkedHashMap<>();
            Map<Integer, Optional<List<Crossing>>> entries = new HashMap<>();
            for (Arrow arrow : classes.arrows()) {
                if (toEnd.getOrDefault(arrow.range(), length) < length - sequence.size()
                        && !sequence.contains(arrow.property())) {
                    entries.computeIfAbsent(arrow.domain(), domain -> enter(reached, domain))
                            .ifPresent(bridges -> onward.computeIfAbsent(
                                            arrow.property(), unseen -> new LinkedHashMap<>())
                                    .merge(arrow.range(), bridges, (a, b) -> a.size() <= b.size() ? a : b));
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
