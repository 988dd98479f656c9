package org.kith.overlay.share;

/**
 * What an operator knows of the nodes that are silent. A node cannot tell a crashed neighbour from one that is cut off
 * and carries on, so by itself it takes no keys over unless a majority of their acceptors answer.
 */
public enum Presumption {
    /** Nothing. */
    NONE,

    /** They are down. Keys that have too few acceptors left are restored by those who wrote them. */
    DEAD,

    /** They are down, and took no write that the others missed. So any copy that is left is taken to be current. */
    DEAD_AND_COPIES_CURRENT
}
