package org.kith.storage.association.baseline.gateway;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import org.kith.overlay.rpc.Job;
import org.kith.storage.association.baseline.gateway.GatewayVersions.Mark;
import org.kith.storage.association.directory.BaseDirectory;
import org.kith.storage.association.directory.BaseRecord;
import org.kith.storage.association.search.SearchContext;

/**
 * Brings gateways up to date before a search relies on them. The knowledge bases that have changed find theirs anew,
 * and so do their neighbours, past and present. When nothing has changed, that takes one question to the directory.
 */
public final class GatewayRefresh {
    /** How many knowledge bases look up their entities at once. More would only queue at the keys' owners. */
    private static final int AT_ONCE = 256;

    private final SearchContext search;
    private final Job job;
    private final long epoch;
    private final List<BaseRecord> due;
    private final Set<Long> refreshed = new LinkedHashSet<>();
    private final Set<Long> failed = new LinkedHashSet<>();

    /** Knowledge bases that have not yet been advertised to this radius count as changed too. */
    private GatewayRefresh(SearchContext search, int radius) {
        this.search = search;
        job = search.job().asUpkeep();
        BaseDirectory.Listing listing = search.await(() -> search.job()
                .ask(BaseDirectory.KEY, GatewayVersions.DUE, new GatewayVersions.Radius(radius))
                .thenApply(read -> {
                    search.searchNode().bases().learn(read.list());
                    return read;
                }));
        epoch = listing.epoch();
        due = listing.list();
    }

    /** For a search that needs no advertisements. Returns the epoch. */
    public static long run(SearchContext search) {
        return run(search, 1, (bases, epoch) -> {});
    }

    /** Refreshes, and runs an action on the knowledge bases whose gateways were recomputed, with the epoch. */
    public static long run(SearchContext search, int radius, ObjLongConsumer<Set<Long>> advertise) {
        GatewayRefresh survey = new GatewayRefresh(search, radius);
        if (!survey.due.isEmpty()) {
            survey.refresh(survey.refresh(Lists.transform(survey.due, BaseRecord::id)));
            advertise.accept(survey.refreshed, survey.epoch);
            survey.mark(radius);
            search.step("upkeep: " + survey.refreshed.size() + " knowledge bases found their gateways anew");
        }
        return survey.epoch;
    }

    /** Returns their neighbours. */
    private Set<Long> refresh(Collection<Long> bases) {
        Set<Long> neighbours = new LinkedHashSet<>();
        var question = new OwnGateways.Refresh(epoch);
        List<Long> unasked = bases.stream()
                .filter(base -> !refreshed.contains(base) && !failed.contains(base))
                .toList();
        for (List<Long> some : Lists.partition(unasked, AT_ONCE)) {
            search.await(() -> search.searchNode()
                            .bases()
                            .askEach(
                                    job,
                                    OwnGateways.REFRESH,
                                    Maps.toMap(some, base -> question),
                                    (record, concerned) -> {
                                        refreshed.add(record.id());
                                        neighbours.addAll(Longs.asList(concerned.neighbours()));
                                    }))
                    .forEach(silence -> {
                        failed.add(silence.id());
                        job.gap(silence.gap());
                    });
        }
        return neighbours;
    }

    private void mark(int radius) {
        List<Mark> marks = new ArrayList<>();
        for (BaseRecord record : due) {
            if (record.lost()) {
                job.gap(BaseRecord.lossOf(record.name()));
            }
            if (!failed.contains(record.id())) {
                marks.add(new Mark(record.id(), record.version(), 0, epoch, radius));
            }
        }
        refreshed.forEach(base -> marks.add(new Mark(base, 0, 0, epoch, radius)));
        failed.forEach(base -> marks.add(new Mark(base, 0, epoch, 0, 0)));
        search.await(() -> job.ask(BaseDirectory.KEY, GatewayVersions.NOTE, new GatewayVersions.Some(marks)));
    }
}
