package org.kith.storage.association;

import java.util.List;
import org.apache.jena.graph.Node;

/**
 * The property sequences that can link two classes (ρ paper, section 4.1).
 *
 * @param list the shortest of them and, of one length, those with the fewest bridges
 */
public record ClassLinks(Node from, Node to, long count, List<Sequence> list) {
    /**
     * Properties, each of whose range may be the next one's domain.
     *
     * @param origin the one of the two classes that it starts at
     * @param bridges where no schema lets it go on, but the data does
     */
    public record Sequence(Node origin, List<Node> properties, List<Bridge> bridges) {}

    /** Two classes, neither below the other, and an entity that belongs to both. */
    public record Bridge(Node from, Node to, Node witness) {}
}
