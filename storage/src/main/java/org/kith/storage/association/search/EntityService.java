package org.kith.storage.association.search;

import org.kith.overlay.node.Registry.TaskId;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.storage.association.graph.FingerprintFilter;
import org.kith.storage.association.graph.PackedTriples;
import org.kith.storage.association.graph.PropertySelection;
import org.kith.storage.association.graph.TripleKind;

/** What a knowledge base answers about given entities or properties. It keeps nothing of a search. */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
public final class EntityService {
    /** The triples of one kind at some entities, or all of that kind. The filter is for the other ends of edges. */
    record Wanted(TripleKind kind, long[] entities, boolean all, FingerprintFilter others) {}

    static final RemoteTask<Wanted, PackedTriples> READ =
            RemoteTask.of(TaskId.ENTITIES_READ, Wanted.class, PackedTriples.class);

    static final RemoteTask<PropertySelection, PackedTriples> SCAN =
            RemoteTask.of(TaskId.ENTITIES_SCAN, PropertySelection.class, PackedTriples.class);

    private EntityService() {}

    public static void offer(SearchNode searchNode) {
        searchNode.offer(SCAN, (job, selection) -> searchNode.graph().scan(job, selection::from));
        searchNode.offer(
                READ,
                (job, wanted) -> searchNode.graph().glance(job, graph -> {
                    if (wanted.kind.isEdge()) {
                        job.visit(wanted.entities.length);
                        return graph.edgesAt(wanted.entities, wanted.kind == TripleKind.SAME_AS, wanted.others);
                    }
                    return wanted.all ? graph.facts(wanted.kind) : graph.factsOf(wanted.entities, wanted.kind);
                }));
    }
}
