package org.kith.storage.association;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/**
 * The associations between two entities (ρ paper, section 3.2).
 *
 * @param counts how many there are of each kind that was wanted
 * @param list the first of each kind, in the order of the kinds: the shortest, or those of most interest
 */
public record Relations(Node from, Node to, Map<Relation, Long> counts, List<Association> list) {
    /** The kinds. The length of one that has two sequences is that of both together, as in Definition 6. */
    public enum Relation {
        /** A directed path from either to the other. */
        PATH,
        /** Directed paths from both that meet in one entity, or from one entity to both. */
        JOIN,
        /** A common parent: a class that both belong to, directly or by subclasses. */
        CP,
        /** A directed path from each, whose properties are alike step by step. */
        ISO;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * Which associations count.
     *
     * @param ceiling the most general class that may be a common parent; without one, any but rdfs:Resource and owl:Thing
     * @param strict whether properties are alike only if one lies below the other, and not as siblings too
     */
    public record Wanted(Set<Relation> kinds, @Nullable Node ceiling, boolean strict) {}

    /** One property sequence for a path, and else one from each of the two entities, the first one's first. */
    public record Association(Relation kind, List<EntityPath> sequences) {
        public int length() {
            return sequences.stream().mapToInt(EntityPath::length).sum();
        }

        /** Where the two sequences of a join or a common parent meet. */
        public Optional<Node> meeting() {
            return kind == Relation.JOIN || kind == Relation.CP
                    ? Optional.of(sequences.get(0).reversed().steps().get(0).from())
                    : Optional.empty();
        }
    }
}
