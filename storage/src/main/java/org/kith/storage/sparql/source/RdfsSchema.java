package org.kith.storage.sparql.source;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.SetMultimap;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.kith.storage.cancel.Cancellation;
import org.kith.storage.sparql.row.MemoryBudget;

/**
 * The subclasses, subproperties, domains and ranges that all graphs declare, and the RDFS rules 2, 3, 5, 7, 9 and 11
 * over them, forwards and backwards. Hierarchies may have cycles.
 */
final class RdfsSchema {
    private static final Node TYPE = RDF.Nodes.type;
    private static final Node SUB_CLASS = RDFS.Nodes.subClassOf;
    private static final Node SUB_PROPERTY = RDFS.Nodes.subPropertyOf;

    /** The schema's order decides that of the premises, and so that of an ordered search's matches. */
    private static final QuadSource.Demand IN_ORDER =
            new QuadSource.Demand(Integer.MAX_VALUE, true, PushedFilter.NONE, MemoryBudget.UNLIMITED);

    /** What one of the four properties relates, to be looked up from either end. */
    private record Relation(Node property, SetMultimap<Node, Node> objects, SetMultimap<Node, Node> subjects) {
        Relation(Node property) {
            this(property, LinkedHashMultimap.create(), LinkedHashMultimap.create());
        }

        boolean add(Triple triple) {
            subjects.put(triple.getObject(), triple.getSubject());
            return objects.put(triple.getSubject(), triple.getObject());
        }
    }

    private final Relation classes = new Relation(SUB_CLASS);
    private final Relation properties = new Relation(SUB_PROPERTY);
    private final Relation domains = new Relation(RDFS.Nodes.domain);
    private final Relation ranges = new Relation(RDFS.Nodes.range);

    /** Takes one call, and more only where the four properties have subproperties themselves. */
    RdfsSchema(QuadSource source) {
        List<Relation> relations = List.of(properties, classes, domains, ranges);
        ListMultimap<Node, Triple> read = ArrayListMultimap.create();
        Set<Node> asked = new HashSet<>();
        for (boolean grown = true; grown; ) {
            List<Triple> unread = relations.stream()
                    .flatMap(relation -> stating(relation).stream())
                    .filter(asked::add)
                    .map(property -> Triple.create(Node.ANY, property, Node.ANY))
                    .toList();
            if (!unread.isEmpty()) {
                source.find(Node.ANY, unread, IN_ORDER)
                        .forEachRemaining(match -> read.put(match.triple().getPredicate(), match.triple()));
            }
            grown = false;
            for (Relation relation : relations) {
                for (Node property : stating(relation)) {
                    for (Triple triple : read.get(property)) {
                        grown |= relation.add(triple);
                    }
                }
            }
        }
    }

    private Set<Node> stating(Relation relation) {
        return closure(
                relation.property,
                (property, out) -> properties.subjects.get(property).forEach(out));
    }

    /** The triple and all that follows from it. Some may have a predicate that is no IRI. */
    Set<Triple> consequences(Triple triple) {
        return closure(triple, this::forwards);
    }

    /** The pattern, and others that between them match every triple from which a match of it follows. */
    Set<Triple> premises(Triple pattern) {
        return closure(pattern, this::backwards);
    }

    private void forwards(Triple triple, Consumer<Triple> out) {
        Node subject = triple.getSubject();
        Node predicate = triple.getPredicate();
        Node object = triple.getObject();
        properties.objects.get(predicate).forEach(wider -> out.accept(Triple.create(subject, wider, object)));
        domains.objects.get(predicate).forEach(type -> out.accept(Triple.create(subject, TYPE, type)));
        if (object.isURI() || object.isBlank()) {
            ranges.objects.get(predicate).forEach(type -> out.accept(Triple.create(object, TYPE, type)));
        }
        if (predicate.equals(TYPE) || predicate.equals(SUB_CLASS) || predicate.equals(SUB_PROPERTY)) {
            hierarchy(predicate)
                    .objects
                    .get(object)
                    .forEach(wider -> out.accept(Triple.create(subject, predicate, wider)));
        }
    }

    private void backwards(Triple pattern, Consumer<Triple> out) {
        Node subject = pattern.getSubject();
        Node predicate = pattern.getPredicate();
        Node object = pattern.getObject();
        boolean anyPredicate = predicate.equals(Node.ANY);
        properties.subjects.get(predicate).forEach(narrower -> out.accept(Triple.create(subject, narrower, object)));
        if (anyPredicate || predicate.equals(TYPE)) {
            giving(domains, object).forEach(property -> out.accept(Triple.create(subject, property, Node.ANY)));
            giving(ranges, object).forEach(property -> out.accept(Triple.create(Node.ANY, property, subject)));
        }
        for (Node chained : List.of(TYPE, SUB_CLASS, SUB_PROPERTY)) {
            if (anyPredicate || predicate.equals(chained)) {
                hierarchy(chained)
                        .subjects
                        .get(object)
                        .forEach(narrower -> out.accept(Triple.create(subject, chained, narrower)));
            }
        }
    }

    private Relation hierarchy(Node predicate) {
        return predicate.equals(SUB_PROPERTY) ? properties : classes;
    }

    /** The properties whose domain or range is this class, or any. */
    private static Set<Node> giving(Relation relation, Node type) {
        return type.equals(Node.ANY) ? relation.objects.keySet() : relation.subjects.get(type);
    }

    private static <T> Set<T> closure(T start, BiConsumer<T, Consumer<T>> step) {
        Set<T> all = new LinkedHashSet<>(List.of(start));
        Queue<T> waiting = new ArrayDeque<>(all);
        while (!waiting.isEmpty()) {
            Cancellation.check();
            step.accept(waiting.remove(), next -> {
                if (all.add(next)) {
                    waiting.add(next);
                }
            });
        }
        return all;
    }
}
