package org.kith.storage.association;

import java.util.Locale;

/** The ways to search. All give the same answer. */
public enum StrategyName {
    /** From both ends at once, with no state to keep. */
    AUTO,
    /** Semantic zones, with link-state advertisements and border casting. */
    ZONE,
    /** Plans from one super-peer in each domain. */
    SUPERPEER,
    /** The query goes to every knowledge base within reach. */
    PEER_FLOOD,
    /** A breadth-first search from the start. */
    ENTITY_FLOOD;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
