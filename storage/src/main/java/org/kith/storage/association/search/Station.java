package org.kith.storage.association.search;

import org.kith.overlay.node.OverlayNode;

import org.kith.storage.association.errand.Errands;
import org.kith.storage.association.roster.Listing;
import org.kith.storage.association.roster.Bases;

/** What the strategies share at one node. */
public record Station(OverlayNode node, Errands errands, Bases bases, OwnGraph graph) {
    public Station(OverlayNode node, Listing listing) {
        this(node, new Errands(node), new Bases(), new OwnGraph(node.host(), listing));
    }

    /** The id of the node's own knowledge base. */
    public long id() {
        return node.identity().id().position();
    }

    public long now() {
        return node.host().network().nanos();
    }
}
