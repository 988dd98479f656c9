package org.kith.storage.association.search;

import org.kith.storage.association.errand.Errand;
import org.kith.storage.association.graph.Kind;
import org.kith.storage.association.graph.PropertySelection;
import org.kith.storage.association.graph.Sieve;
import org.kith.storage.association.graph.Triples;

/** What a knowledge base answers about given entities or properties. It keeps nothing of a search. */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
public final class Lookups {
    /** The triples of one kind at some entities, or all of that kind. The sieve is for the other ends of edges. */
    record Wanted(Kind kind, long[] entities, boolean all, Sieve others) {}

    static final Errand<Wanted, Triples> READ = Errand.of(1, Wanted.class, Triples.class);

    static final Errand<PropertySelection, Triples> SCAN = Errand.of(3, PropertySelection.class, Triples.class);

    private Lookups() {}

    public static void offer(Station station) {
        station.errands().offer(SCAN, (job, selection) -> station.graph().scan(job, selection::from));
        station.errands()
                .offer(
                        READ,
                        (job, wanted) -> station.graph().glance(job, graph -> {
                            if (wanted.kind.isEdge()) {
                                job.visit(wanted.entities.length);
                                return graph.edgesAt(wanted.entities, wanted.kind == Kind.SAME_AS, wanted.others);
                            }
                            return wanted.all ? graph.facts(wanted.kind) : graph.factsOf(wanted.entities, wanted.kind);
                        }));
    }
}
