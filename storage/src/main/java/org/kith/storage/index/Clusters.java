package org.kith.storage.index;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.OWL;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Domain;

/**
 * The leaf classes of an upper ontology, and the mapping of terms and triples to them (two-tier paper, section 2.2). A
 * set of clusters is a set of their numbers, and is never changed once it has been handed out.
 */
final class Clusters {
    private final Ontology upper;
    private final List<Domain> leaves;
    private final Map<Node, BitSet> leavesUnder = new HashMap<>();
    private final BitSet all = new BitSet();

    Clusters(Ontology upper) {
        this.upper = upper;
        Set<Node> classes = upper.classes();
        Map<Node, Set<Node>> above = Maps.toMap(
                classes,
                type -> ImmutableSet.copyOf(Ontology.upwards(List.of(type), RDFS.Nodes.subClassOf, List.of(upper))));
        // Classes in a cycle are equal, so none of them is above another.
        Set<Node> lowest = new HashSet<>(classes);
        above.forEach((type, highers) -> highers.stream()
                .filter(higher -> !above.getOrDefault(higher, Set.of()).contains(type))
                .forEach(lowest::remove));
        List<Node> sorted =
                lowest.stream().sorted(Comparator.comparing(Node::getURI)).toList();
        if (sorted.isEmpty()) {
            throw new KithException("the upper ontology has no class, and so no clusters; it needs rdfs:subClassOf, or"
                    + " something that is an owl:Class or an rdfs:Class");
        }
        leaves = sorted.stream().map(leaf -> new Domain(leaf.getURI())).toList();
        all.set(0, leaves.size());
        for (int leaf = 0; leaf < sorted.size(); leaf++) {
            for (Node type : Sets.intersection(requireNonNull(above.get(sorted.get(leaf))), classes)) {
                leavesUnder.computeIfAbsent(type, unused -> new BitSet()).set(leaf);
            }
        }
    }

    /** In alphabetical order, which gives them their numbers. */
    List<Domain> leaves() {
        return leaves;
    }

    List<Domain> named(BitSet clusters) {
        return clusters.stream().mapToObj(leaves::get).toList();
    }

    /** None for what is no class of the upper ontology. */
    List<Domain> under(Node type) {
        return named(leavesUnder.getOrDefault(type, new BitSet()));
    }

    /** By the upper ontology alone, as for a query. A pattern's clusters include those of each triple that matches. */
    BitSet of(Triple pattern) {
        return map(pattern, List.of(upper));
    }

    /** As for data: a lower ontology takes precedence, but only within the clusters in which queries will look. */
    BitSet of(Triple triple, Ontology lower) {
        return narrow(of(triple), map(triple, List.of(lower, upper)));
    }

    private BitSet map(Triple triple, List<Ontology> ontologies) {
        Node predicate = triple.getPredicate();
        Node object = triple.getObject();
        List<Node> kinds = upper.values(predicate, RDF.Nodes.type);
        boolean toThings = kinds.contains(OWL.ObjectProperty.asNode());
        boolean toValues = kinds.contains(OWL.DatatypeProperty.asNode());
        if (toThings == toValues) {
            toThings = !object.isLiteral();
            toValues = object.isLiteral() || !object.isConcrete();
        }
        BitSet clusters = new BitSet();
        if (toThings) {
            clusters.or(narrow(ofProperty(predicate, RDFS.Nodes.range, ontologies), ofTerm(object, ontologies)));
        }
        if (toValues) {
            clusters.or(narrow(
                    ofProperty(predicate, RDFS.Nodes.domain, ontologies), ofTerm(triple.getSubject(), ontologies)));
        }
        return clusters;
    }

    /** The intersection. Data need not keep to its ontology, so where that is empty the first set stands. */
    private static BitSet narrow(BitSet clusters, BitSet others) {
        BitSet both = (BitSet) clusters.clone();
        both.and(others);
        return both.isEmpty() ? clusters : both;
    }

    /** By the nearest property that has a domain or a range, in the first ontology that gives it one. */
    private BitSet ofProperty(Node property, Node side, List<Ontology> ontologies) {
        for (Node each : Ontology.upwards(List.of(property), RDFS.Nodes.subPropertyOf, ontologies)) {
            for (Ontology ontology : ontologies) {
                if (!ontology.values(each, side).isEmpty()) {
                    return ofClasses(ontology.values(each, side), ontologies);
                }
            }
        }
        return all;
    }

    /** A class stands for itself, and any other term for its types. */
    private BitSet ofTerm(Node term, List<Ontology> ontologies) {
        List<Node> classes = new ArrayList<>(List.of(term));
        ontologies.forEach(ontology -> classes.addAll(ontology.values(term, RDF.Nodes.type)));
        return ofClasses(classes, ontologies);
    }

    /** The leaves under the most specific upper classes that these belong to; all, if they belong to none. */
    private BitSet ofClasses(List<Node> classes, List<Ontology> ontologies) {
        List<BitSet> found = Streams.stream(Ontology.upwards(classes, RDFS.Nodes.subClassOf, ontologies))
                .map(leavesUnder::get)
                .filter(Objects::nonNull)
                .toList();
        BitSet clusters = new BitSet();
        found.stream()
                .filter(wide -> found.stream().noneMatch(other -> isStrictlyWithin(other, wide)))
                .forEach(clusters::or);
        return clusters.isEmpty() ? all : clusters;
    }

    private static boolean isStrictlyWithin(BitSet inner, BitSet outer) {
        return inner.cardinality() < outer.cardinality() && inner.stream().allMatch(outer::get);
    }
}
