package org.kith.storage.association;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.PropertySelection;
import org.kith.storage.association.graph.TermTable;
import org.kith.storage.association.graph.TripleKind;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.Hierarchy;
import org.kith.storage.association.search.SearchContext;

/**
 * Which classes each property links, read from all knowledge bases. A domain or range is the one that the schemas
 * declare. Where they name none, it is the classes of the subjects or objects that the property has in the data.
 */
final class ClassGraph {
    /** A property with one of its domains and one of its ranges. */
    record Arrow(int property, int domain, int range) {}

    /** One way in which a property is used: from an entity of some classes to one of others. */
    private record Use(int property, Set<Integer> domains, Set<Integer> ranges) {}

    /** A rough size of an entry in a table of numbers. */
    static final int ENTRY_BYTES = 96;

    /** How many properties a warning names. */
    private static final int NAMED = 5;

    /** Their properties describe classes and triples, and link no classes unless a schema says so. */
    private static final List<String> BUILT_IN = List.of(RDF.uri, RDFS.uri, OWL2.NS);

    /** The vocabularies with domainIncludes and rangeIncludes, which say what a union does. */
    private static final List<String> INCLUDING =
            List.of("http://schema.org/", "https://schema.org/", "http://purl.org/dc/dcam/");

    private final SearchContext search;
    private final EntityReader reader;
    private final TermTable terms;
    private final Side domains = new Side("domainIncludes");
    private final Side ranges = new Side("rangeIncludes");
    private final SetMultimap<Integer, Integer> types = LinkedHashMultimap.create();
    private final Map<Integer, Node> decoded = new HashMap<>();
    private final Map<Set<Integer>, Set<Integer>> narrowest = new HashMap<>();
    private final Set<Integer> tooGeneral;

    /** The hierarchy as RDFS gives it, by which properties inherit. */
    private final Hierarchy inheritance;

    private final ClassExpressions expressions;
    private final Hierarchy hierarchy;
    private final List<Arrow> arrows;

    ClassGraph(SearchContext search, EntityReader reader) {
        this.search = search;
        this.reader = reader;
        terms = search.terms();
        tooGeneral = Stream.of(RDFS.Resource, OWL2.Thing, OWL2.NamedIndividual)
                .map(type -> terms.number(type.asNode()))
                .collect(Collectors.toSet());
        SetMultimap<Integer, Integer> parents = readAll(TripleKind.PARENT).bySubject();
        inheritance = new Hierarchy(LinkedHashMultimap.create(parents));
        int domain = terms.number(RDFS.Nodes.domain);
        readAll(TripleKind.SIGNATURE)
                .forEach(0, (property, side, type) -> (side == domain ? domains : ranges).declared.put(property, type));
        readAll(TripleKind.TYPE).distinct().forEach(said -> types.put(said.subject(), said.object()));

        // The triples of the properties that need no data stay where they are. The others include those of OWL.
        Set<Integer> described = inSchema(parents.keySet()).stream()
                .filter(property -> !isBuiltIn(property) && domains.isNamed(property) && ranges.isNamed(property))
                .collect(Collectors.toSet());
        var data = new EdgeBuffer(terms);
        search.attempt(() -> reader.readAll(selection(described, true), data));
        domains.addIncluded(data);
        ranges.addIncluded(data);
        expressions = new ClassExpressions(terms, data);
        Set<Integer> properties = inSchema(parents.keySet());
        parents.putAll(expressions.parents());
        hierarchy = new Hierarchy(parents);
        arrows = arrows(properties, data, described);
    }

    /** In the order of their names, with blank classes last. */
    List<Arrow> arrows() {
        return arrows;
    }

    /** With what OWL's class expressions add. */
    Hierarchy hierarchy() {
        return hierarchy;
    }

    /** The classes that each entity is said to have. */
    SetMultimap<Integer, Integer> types() {
        return types;
    }

    /** A class or a property. */
    Node term(int number) {
        return decoded.computeIfAbsent(number, terms::term);
    }

    private EdgeBuffer readAll(TripleKind kind) {
        var all = new EdgeBuffer(terms);
        reader.readAll(kind, all);
        return all;
    }

    private PropertySelection selection(Set<Integer> properties, boolean others) {
        return new PropertySelection(
                properties.stream().mapToLong(terms::fingerprint).toArray(), others);
    }

    /** The properties that have or inherit a domain or a range. */
    private Set<Integer> inSchema(Set<Integer> withParents) {
        Set<Integer> declared = Sets.union(domains.declared.keySet(), ranges.declared.keySet());
        return Sets.union(declared, withParents).stream()
                .filter(property -> inheritance.ancestors(property).stream().anyMatch(declared::contains))
                .collect(Collectors.toSet());
    }

    private boolean isBuiltIn(int property) {
        String iri = term(property).toString();
        return BUILT_IN.stream().anyMatch(iri::startsWith)
                || domains.including.contains(term(property))
                || ranges.including.contains(term(property));
    }

    private List<Arrow> arrows(Set<Integer> inSchema, EdgeBuffer data, Set<Integer> notRead) {
        Set<Use> uses = new HashSet<>();
        inSchema.forEach(property -> uses.add(new Use(property, domains.classes(property), ranges.classes(property))));
        Set<Use> observed = observe(data, notRead);
        uses.addAll(observed);
        Set<Arrow> all = new HashSet<>();
        for (Use use : uses) {
            search.check();
            use.domains.forEach(domain -> use.ranges.forEach(range -> all.add(new Arrow(use.property, domain, range))));
            search.checkMemory((long) ENTRY_BYTES * all.size());
        }
        warn(uses, observed);
        Comparator<Integer> byName = Comparator.<Integer, Boolean>comparing(
                        type -> !term(type).isURI())
                .thenComparing(type -> term(type).toString());
        return all.stream()
                .sorted(Comparator.comparing(Arrow::property, byName)
                        .thenComparing(Arrow::domain, byName)
                        .thenComparing(Arrow::range, byName))
                .toList();
    }

    /** How the data uses the properties that the schemas leave open. */
    private Set<Use> observe(EdgeBuffer data, Set<Integer> notRead) {
        Set<Integer> used = new HashSet<>();
        data.forEach(0, (subject, property, object) -> used.add(property));
        Set<Integer> open = used.stream()
                .filter(property -> !isBuiltIn(property) && (domains.isOpen(property) || ranges.isOpen(property)))
                .collect(Collectors.toSet());
        SetMultimap<Integer, Integer> implied = impliedTypes(data, open, notRead);
        Set<Use> uses = new HashSet<>();
        data.forEach(0, (subject, property, object) -> {
            if (open.contains(property)) {
                search.check();
                uses.add(new Use(
                        property,
                        domains.classes(property, subject, implied),
                        ranges.classes(property, object, implied)));
                search.checkMemory((long) ENTRY_BYTES * uses.size());
            }
        });
        return uses;
    }

    /** Where an open property meets an entity without a type, the domains and ranges of its other properties give one. */
    private SetMultimap<Integer, Integer> impliedTypes(EdgeBuffer data, Set<Integer> open, Set<Integer> notRead) {
        BitSet untyped = new BitSet();
        data.forEach(0, (subject, property, object) -> {
            if (open.contains(property)) {
                search.check();
                if (domains.isOpen(property) && typesOf(subject).isEmpty()) {
                    untyped.set(subject);
                }
                if (ranges.isOpen(property) && typesOf(object).isEmpty()) {
                    untyped.set(object);
                }
            }
        });
        SetMultimap<Integer, Integer> implied = LinkedHashMultimap.create();
        if (untyped.isEmpty()) {
            return implied;
        }
        if (!notRead.isEmpty()) {
            search.attempt(() -> reader.readAll(selection(notRead, false), data));
        }
        data.forEach(0, (subject, property, object) -> {
            search.check();
            if (untyped.get(subject)) {
                implied.putAll(subject, Sets.difference(domains.classes(property), tooGeneral));
            }
            if (untyped.get(object)) {
                implied.putAll(object, Sets.difference(ranges.classes(property), tooGeneral));
            }
        });
        return implied;
    }

    /** A literal's datatype, or an entity's most specific classes: a general one would let its other subclasses in. */
    private Set<Integer> typesOf(int value) {
        if (!types.containsKey(value)) {
            Node term = terms.term(value);
            return term.isLiteral()
                    ? Set.of(terms.number(NodeFactory.createURI(term.getLiteralLexicalForm())))
                    : Set.of();
        }
        return narrowest.computeIfAbsent(
                ImmutableSet.copyOf(Sets.difference(types.get(value), tooGeneral)),
                all -> expressions.expand(Sets.filter(
                        all, type -> all.stream().noneMatch(other -> isStrictlyBelow(other, type)))));
    }

    private boolean isStrictlyBelow(int low, int high) {
        return hierarchy.ancestors(low).contains(high)
                && !hierarchy.ancestors(high).contains(low);
    }

    private void warn(Set<Use> uses, Set<Use> observed) {
        Set<Integer> linking = properties(uses.stream().filter(this::links));
        Set<Integer> leftOut =
                Sets.difference(properties(uses.stream().filter(use -> !isBuiltIn(use.property))), linking);
        Set<Integer> inPart = Sets.intersection(properties(observed.stream().filter(use -> !links(use))), linking);
        String remedy = "; declare their rdfs:domain and rdfs:range, or load the types of the entities that they link";
        if (!leftOut.isEmpty()) {
            search.note("properties were left out, since neither schema nor data gives a class for both their ends: "
                    + names(leftOut) + remedy);
        }
        if (!inPart.isEmpty()) {
            search.note("triples were left out whose subject or object has no known class, of the properties "
                    + names(inPart) + remedy);
        }
        if (linking.isEmpty() && leftOut.isEmpty()) {
            search.note("no property has a domain, a range or a triple; load a schema or data to link classes");
        }
    }

    private boolean links(Use use) {
        return Stream.of(use.domains, use.ranges)
                .allMatch(
                        classes -> classes.stream().anyMatch(type -> term(type).isURI()));
    }

    private static Set<Integer> properties(Stream<Use> uses) {
        return uses.map(Use::property).collect(Collectors.toSet());
    }

    private String names(Set<Integer> properties) {
        return properties.stream()
                        .map(property -> "<" + term(property) + ">")
                        .sorted()
                        .limit(NAMED)
                        .collect(Collectors.joining(", "))
                + (properties.size() > NAMED ? " and " + (properties.size() - NAMED) + " more" : "");
    }

    /** The domains of all properties, or their ranges. */
    private final class Side {
        final SetMultimap<Integer, Integer> declared = LinkedHashMultimap.create();
        final List<Node> including;
        private final Map<Integer, Set<Integer>> expanded = new HashMap<>();
        private final Map<Integer, Boolean> open = new HashMap<>();

        Side(String includes) {
            including = INCLUDING.stream()
                    .map(vocabulary -> NodeFactory.createURI(vocabulary + includes))
                    .toList();
        }

        void addIncluded(EdgeBuffer data) {
            Set<Integer> predicates = including.stream().map(terms::number).collect(Collectors.toSet());
            data.forEach(0, (property, predicate, type) -> {
                if (predicates.contains(predicate) && !term(type).isLiteral()) {
                    declared.put(property, type);
                }
            });
        }

        /** A property's own, or else the nearest that it inherits. */
        private Set<Integer> inherited(int property) {
            return inheritance.ancestors(property).stream()
                    .filter(declared::containsKey)
                    .findFirst()
                    .map(declared::get)
                    .orElse(Set.of());
        }

        /** Whether it is declared, and by IRIs alone. */
        boolean isNamed(int property) {
            Set<Integer> classes = inherited(property);
            return !classes.isEmpty()
                    && classes.stream().allMatch(type -> term(type).isURI());
        }

        /** Whether the schemas leave it, or a part of it, to the data. */
        boolean isOpen(int property) {
            return open.computeIfAbsent(
                    property,
                    unseen -> classes(property).isEmpty()
                            || classes(property).stream().anyMatch(expressions::isOpaque));
        }

        Set<Integer> classes(int property) {
            return expanded.computeIfAbsent(property, unseen -> expressions.expand(inherited(property)));
        }

        /** For one triple, which has this value at this side. */
        Set<Integer> classes(int property, int value, SetMultimap<Integer, Integer> implied) {
            if (!isOpen(property)) {
                return classes(property);
            }
            return implied.containsKey(value) ? ImmutableSet.copyOf(implied.get(value)) : typesOf(value);
        }
    }
}
