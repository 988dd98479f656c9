package org.kith.overlay;

/**
 * What an operation cost the overlay. Upkeep is never included.
 *
 * @param hops the longest chain of forwards in which each had to wait for the one before; replies do not count
 * @param messages every message on any link, replies included
 * @param bytes the encoded size of those messages
 * @param millis time on the node's clock, which is simulated time under the simulator
 */
public record Cost(int hops, long messages, long bytes, long millis) {
    public static final Cost NONE = new Cost(0, 0, 0, 0);
}
