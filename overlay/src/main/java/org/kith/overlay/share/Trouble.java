package org.kith.overlay.share;

/** Why a node does not answer for some of its keys. */
public enum Trouble {
    /** It ends by itself. */
    CHANGING("the node is still taking them over from its neighbours"),

    /** Too few acceptors answer. It ends when the nodes are back, or with a {@link Presumption}. */
    TOO_FEW_WITNESSES("most nodes that kept them are down or cut off, and may have taken writes; bring those back, or"
            + " run 'settle --presume-dead' if they are gone"),

    /** It ends when a replica is back, or when the keys start afresh. */
    NO_COPY("every copy of them is down; they return with any of those nodes, or when all publishers are up to"
            + " restore them"),

    /** The keys have started afresh, and take writes, but are not {@linkplain Share#restored restored} yet. */
    RESTORING("every copy of them was lost, and their publishers have not yet restored them");

    private final String reason;

    Trouble(String reason) {
        this.reason = reason;
    }

    /** In words for users. */
    public String describe(String node) {
        return "node " + node + " cannot answer for some keys: " + reason;
    }
}
