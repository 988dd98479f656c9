package org.kith.storage.sparql.source;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/** Patterns about one subject. Its triples lie under one key, so that key's owner can match them all at once. */
public record Star(List<Arm> arms) {
    /** Keeps a question small, and lets one byte name an arm. */
    public static final int MOST_ARMS = 32;

    /**
     * One pattern, without the subject.
     *
     * @param object {@link Node#ANY} for any
     * @param required whether a subject is of no use unless some match passes the filter
     */
    public record Arm(Node predicate, Node object, PushedFilter pushed, boolean required) {}

    /**
     * What a source can say of some subjects. Of one that is in neither collection it says nothing, and the patterns
     * must be looked up one by one.
     *
     * @param found all matches of all arms, whether or not they pass the filters
     * @param failed those that lack a required arm
     */
    public record Matches(Map<Node, List<Triple>> found, Set<Node> failed) {
        public static final Matches NONE = new Matches(Map.of(), Set.of());
    }

    /** Whether a subject's matches include all of those with this predicate and object, which may be a wildcard. */
    public boolean covers(Node predicate, Node object) {
        for (Arm arm : arms) {
            if (arm.predicate.equals(predicate) && (arm.object.equals(Node.ANY) || arm.object.equals(object))) {
                return true;
            }
        }
        return false;
    }
}
