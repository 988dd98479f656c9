package org.kith.storage.index;

import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.kith.overlay.ring.Domain;

/**
 * One call to the index, with the reading of the references that it needed.
 *
 * @param graph {@link Node#ANY} for all graphs
 * @param pattern what the lookups of a match share: {@link Node#ANY} where all are open, {@link #VARIOUS} where they differ
 * @param lookups how many patterns were asked about
 * @param domains those to which the references led
 * @param rows how many matches or graphs came back
 * @param rounds how many times it waited for answers
 */
public record Step(
        Kind kind,
        Node graph,
        Triple pattern,
        int lookups,
        List<Domain> domains,
        long rows,
        int rounds,
        long messages,
        long bytes) {
    public static final Node VARIOUS = NodeFactory.createVariable("various");

    /** What was asked for. */
    public enum Kind {
        /** How many matches some patterns may have. */
        ESTIMATE,
        MATCH,
        /** The names of the named graphs. */
        GRAPHS,
        /** Whether any publisher's change was cut short. It runs beside the others. */
        CHANGES
    }
}
