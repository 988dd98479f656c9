package org.kith.storage.index;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.MultimapBuilder;
import com.google.common.graph.Traverser;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.vocabulary.OWL;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;

/** What some triples say of hierarchies, domains, ranges and types. It keeps nothing else. */
final class Ontology {
    private static final Set<Node> CLASS_KINDS = Set.of(OWL.Class.asNode(), RDFS.Nodes.Class);
    private static final Set<Node> TOP = Set.of(OWL.Thing.asNode(), OWL.Nothing.asNode(), RDFS.Nodes.Resource);
    private static final List<Node> RELATIONS = List.of(
            RDF.Nodes.type, RDFS.Nodes.subClassOf, RDFS.Nodes.subPropertyOf, RDFS.Nodes.domain, RDFS.Nodes.range);

    /** By predicate. Most subjects have one value, for which a list is lightest. */
    private final Map<Node, ListMultimap<Node, Node>> facts = Maps.toMap(
            RELATIONS, relation -> MultimapBuilder.hashKeys().arrayListValues(1).build());

    static boolean isAxiom(Triple triple) {
        return triple.getObject().isURI() && RELATIONS.contains(triple.getPredicate());
    }

    void learn(Triple triple) {
        if (isAxiom(triple)
                && !values(triple.getSubject(), triple.getPredicate()).contains(triple.getObject())) {
            relation(triple.getPredicate()).put(triple.getSubject(), triple.getObject());
        }
    }

    private ListMultimap<Node, Node> relation(Node predicate) {
        return requireNonNull(facts.get(predicate));
    }

    List<Node> values(Node subject, Node predicate) {
        return relation(predicate).get(subject);
    }

    /** The named classes that are declared, or that stand in the hierarchy. */
    Set<Node> classes() {
        Set<Node> classes = new HashSet<>();
        relation(RDFS.Nodes.subClassOf).forEach((lower, higher) -> {
            if (lower.isURI()) {
                Collections.addAll(classes, lower, higher);
            }
        });
        relation(RDF.Nodes.type).forEach((term, type) -> {
            if (term.isURI() && CLASS_KINDS.contains(type)) {
                classes.add(term);
            }
        });
        classes.removeAll(TOP);
        return classes;
    }

    /** A term and all above it in one of the two hierarchies, as some ontologies have it together. Nearest first. */
    static Iterable<Node> upwards(Iterable<Node> from, Node hierarchy, List<Ontology> ontologies) {
        return Traverser.<Node>forGraph(
                        term -> Iterables.concat(Lists.transform(ontologies, each -> each.values(term, hierarchy))))
                .breadthFirst(from);
    }

    /** As sorted N-Triples, without what is said of blank nodes or of the ontology's own file. */
    String text() {
        SortedSet<String> lines = new TreeSet<>();
        facts.forEach((predicate, pairs) -> pairs.forEach((subject, object) -> {
            if (subject.isURI() && !object.equals(OWL.Ontology.asNode())) {
                lines.add(NodeFmtLib.strNodesNT(subject, predicate, object) + " .\n");
            }
        }));
        return String.join("", lines);
    }

    static Ontology parse(String text) {
        Ontology ontology = new Ontology();
        RDFParser.fromString(text, Lang.NTRIPLES)
                .checking(false)
                .errorHandler(ErrorHandlerFactory.errorHandlerNoWarnings)
                .toGraph()
                .find()
                .forEach(ontology::learn);
        return ontology;
    }
}
