package org.kith.storage.association.graph;

import com.google.common.collect.ImmutableList;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.vocabulary.DCTerms;
import org.apache.jena.vocabulary.DC_11;
import org.apache.jena.vocabulary.OWL;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.SKOS;

/** What a triple is to a search. The edges are those of the super-peer paper's instance graph, section 2.1. */
public enum TripleKind {
    EDGE,
    /** An edge too, unless a search merges its ends. */
    SAME_AS(OWL.sameAs.asNode()),
    TYPE(RDF.Nodes.type),
    PARENT(RDFS.Nodes.subClassOf, RDFS.Nodes.subPropertyOf),
    SIGNATURE(RDFS.Nodes.domain, RDFS.Nodes.range),
    /** The better kinds of name first. */
    LABEL(
            RDFS.Nodes.label,
            SKOS.prefLabel.asNode(),
            NodeFactory.createURI("http://xmlns.com/foaf/0.1/name"),
            NodeFactory.createURI("http://schema.org/name"),
            NodeFactory.createURI("https://schema.org/name"),
            DCTerms.title.asNode(),
            DC_11.title.asNode()),
    NONE;

    private static final List<TripleKind> OF_RESOURCES = List.of(SAME_AS, TYPE, PARENT, SIGNATURE);

    @SuppressWarnings("ImmutableEnumChecker") // Jena's nodes are immutable.
    private final ImmutableList<Node> predicates;

    TripleKind(Node... predicates) {
        this.predicates = ImmutableList.copyOf(predicates);
    }

    public static TripleKind of(Node predicate, Node object) {
        if (object.isLiteral()) {
            return LABEL.predicates.contains(predicate) ? LABEL : NONE;
        }
        for (TripleKind kind : OF_RESOURCES) {
            if (kind.predicates.contains(predicate)) {
                return kind;
            }
        }
        return predicate.equals(RDFS.Nodes.label) || predicate.equals(RDFS.Nodes.comment) ? NONE : EDGE;
    }

    public boolean isEdge() {
        return this == EDGE || this == SAME_AS;
    }

    /** Those that triples of this kind have; none for plain edges, which may have any other. */
    public List<Node> predicates() {
        return predicates;
    }
}
