package org.kith.storage;

import java.time.Duration;
import java.util.Set;
import org.kith.overlay.ring.Domain;

/**
 * What a query sees, and how long it may take.
 *
 * @param domains narrows it to the triples that are placed in these; empty for all
 * @param union whether the default graph is the merge of all graphs, unless the query has FROM
 * @param rdfs whether it also sees what follows from subclasses, subproperties, domains and ranges
 * @param timeLimit in real time, also under the simulator
 */
public record QueryOptions(Set<Domain> domains, boolean union, boolean rdfs, Duration timeLimit) {
    public static final QueryOptions DEFAULT = new QueryOptions(Set.of(), false, false, Duration.ofMinutes(10));
}
