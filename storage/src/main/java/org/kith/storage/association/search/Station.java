package org.kith.storage.association.search;

import org.apache.jena.graph.Node;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Service;
import org.kith.storage.association.errand.Errands;
import org.kith.storage.association.roster.Bases;
import org.kith.storage.association.roster.Listing;
import org.kith.storage.index.Placement;

/** What the strategies share at one node. */
public record Station(OverlayNode node, Placement placement, Errands errands, Bases bases, OwnGraph graph) {
    public Station(OverlayNode node, Placement placement, Listing listing) {
        this(node, placement, new Errands(node), new Bases(), new OwnGraph(node.host(), listing));
    }

    /** The id of the node's own knowledge base. */
    public long id() {
        return node.identity().id().position();
    }

    /** The question for who mentions a term. */
    public Question<Service.Nothing> whereIs(Node term) {
        return Question.about(placement.key(term), Service.NOTHING);
    }

    public long now() {
        return node.host().network().nanos();
    }
}
