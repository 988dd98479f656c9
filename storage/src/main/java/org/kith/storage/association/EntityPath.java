package org.kith.storage.association;

import com.google.common.collect.Lists;
import java.util.List;
import org.apache.jena.graph.Node;

/**
 * A path that repeats no entity. Where aliases are merged, a step may leave by another name than the last one came to.
 *
 * @param interest the higher the better; 0 if the search was not ranked
 */
public record EntityPath(List<Step> steps, double interest) {
    /** An edge, walked from its subject to its object or against that. */
    public record Step(Edge edge, boolean forward) {
        public Node from() {
            return forward ? edge.triple().getSubject() : edge.triple().getObject();
        }

        public Node to() {
            return forward ? edge.triple().getObject() : edge.triple().getSubject();
        }
    }

    public int length() {
        return steps.size();
    }

    /** The same path from its other end. */
    EntityPath reversed() {
        return new EntityPath(
                Lists.reverse(steps).stream()
                        .map(step -> new Step(step.edge, !step.forward))
                        .toList(),
                interest);
    }
}
