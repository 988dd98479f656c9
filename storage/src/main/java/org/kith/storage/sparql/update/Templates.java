package org.kith.storage.sparql.update;

import com.google.common.base.Suppliers;
import com.google.common.hash.Hashing;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.overlay.KithException;
import org.kith.storage.cancel.Cancellation;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.row.Rows;
import org.kith.storage.term.Terms;

/** Fills in the templates of one update. Its new blank nodes are numbered, so that a run can be repeated exactly. */
final class Templates {
    private final Supplier<String> scope;
    private final MemoryBudget memory;
    private final Map<Node, Node> adopted = new HashMap<>();
    private long blanks;

    Templates(Supplier<String> scope, MemoryBudget memory) {
        this.memory = memory;
        this.scope = Suppliers.memoize(scope::get);
    }

    /** Replaces the random label of a blank node that BNODE has made with a numbered one. */
    void adopt(Node minted) {
        adopted.computeIfAbsent(minted, unused -> blank());
    }

    /**
     * The quads for all rows. Those with an unbound variable, or with a term where RDF allows none, are left out.
     *
     * @param graph for triples that name none
     */
    Set<Quad> fill(List<Quad> template, List<Binding> rows, Node graph) {
        Set<Quad> quads = new LinkedHashSet<>();
        long bytes = 0;
        for (Binding row : rows) {
            Cancellation.check();
            Map<Node, Node> own = new HashMap<>();
            UnaryOperator<Node> fill = term -> {
                Node value = Rows.value(row, term);
                return term.isBlank()
                        ? own.computeIfAbsent(term, unused -> blank())
                        : adopted.getOrDefault(value, value);
            };
            for (Quad quad : template) {
                Node name = quad.isDefaultGraphGenerated() ? graph : fill.apply(quad.getGraph());
                Node subject = fill.apply(quad.getSubject());
                Node predicate = fill.apply(quad.getPredicate());
                Node object = fill.apply(quad.getObject());
                if (Terms.isResource(name) && Terms.isResource(subject) && predicate.isURI() && object.isConcrete()) {
                    Quad filled = Quad.create(writable(name), subject, predicate, object);
                    bytes += quads.add(filled) ? Footprint.of(filled) : 0;
                }
            }
            memory.checkRoomFor(bytes);
        }
        return quads;
    }

    /** The name under which a graph is stored. */
    static Node writable(Node graph) {
        if (Quad.isUnionGraph(graph)) {
            throw new KithException("the union graph cannot be changed; name one graph, or use GRAPH ?g");
        }
        return Quad.isDefaultGraph(graph) ? Quad.defaultGraphIRI : graph;
    }

    private Node blank() {
        return NodeFactory.createBlankNode(Hashing.murmur3_128()
                .hashUnencodedChars(scope.get() + " " + blanks++)
                .toString());
    }
}
