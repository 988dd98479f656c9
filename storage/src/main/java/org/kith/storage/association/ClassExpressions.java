package org.kith.storage.association;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.graph.Traverser;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.jena.rdf.model.Property;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.TermTable;

/** The classes that OWL builds from others: unions, intersections and equivalents. Cycles and broken lists do no harm. */
final class ClassExpressions {
    private final TermTable terms;
    private final Map<Integer, SetMultimap<Integer, Integer>> byPredicate = new HashMap<>();
    private final SetMultimap<Integer, Integer> operands = LinkedHashMultimap.create();
    private final SetMultimap<Integer, Integer> parents = LinkedHashMultimap.create();

    /** From an edge buffer that may hold other triples too. */
    ClassExpressions(TermTable terms, EdgeBuffer triples) {
        this.terms = terms;
        for (Property predicate : Set.of(
                OWL2.unionOf, OWL2.disjointUnionOf, OWL2.intersectionOf, OWL2.equivalentClass, RDF.first, RDF.rest)) {
            byPredicate.put(terms.number(predicate.asNode()), LinkedHashMultimap.create());
        }
        triples.forEach(0, (subject, predicate, object) -> {
            SetMultimap<Integer, Integer> pairs = byPredicate.get(predicate);
            if (pairs != null) {
                pairs.put(subject, object);
            }
        });
        pairs(OWL2.unionOf).forEach(this::addUnion);
        pairs(OWL2.disjointUnionOf).forEach(this::addUnion);
        pairs(OWL2.intersectionOf).forEach((intersection, list) -> {
            operands.putAll(intersection, members(list));
            parents.putAll(intersection, members(list));
        });
        pairs(OWL2.equivalentClass).forEach((a, b) -> {
            addEquivalent(a, b);
            addEquivalent(b, a);
        });
    }

    private SetMultimap<Integer, Integer> pairs(Property predicate) {
        return requireNonNull(byPredicate.get(terms.number(predicate.asNode())));
    }

    private void addUnion(int union, int list) {
        for (int member : members(list)) {
            operands.put(union, member);
            parents.put(member, union);
        }
    }

    private void addEquivalent(int type, int equivalent) {
        operands.put(type, equivalent);
        parents.put(type, equivalent);
    }

    private Set<Integer> members(int list) {
        Iterable<Integer> cells =
                Traverser.<Integer>forGraph(pairs(RDF.rest)::get).breadthFirst(list);
        return ImmutableSet.copyOf(Iterables.concat(Iterables.transform(cells, pairs(RDF.first)::get)));
    }

    /** What follows for the hierarchy: a union lies above its members, and an intersection below. */
    SetMultimap<Integer, Integer> parents() {
        return parents;
    }

    /** Some classes and those that they are built from, however deeply. */
    Set<Integer> expand(Set<Integer> classes) {
        return ImmutableSet.copyOf(Traverser.<Integer>forGraph(operands::get).breadthFirst(classes));
    }

    /** Whether a class has neither a name nor operands, as a restriction or a complement. */
    boolean isOpaque(int type) {
        return !operands.containsKey(type) && !terms.term(type).isURI();
    }
}
