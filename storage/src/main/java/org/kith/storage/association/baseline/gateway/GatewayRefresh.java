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
 * and so do their neighbours, past and present. When nothing has changed, that takes one question to the roster.
 */
public final class GatewayRefresh {
    /** So many look their entities up at once. More would only wait at the keys' owners. */
    private static final int AT_ONCE = 256;

    private final SearchContext search;
    private final Job job;
    private final long epoch;
    private final List<BaseRecord> due;
    private final Set<Long> refreshed = new LinkedHashSet<>();
    private final Set<Long> failed = new LinkedHashSet<>();

    /** Those that have not been advertised so far count as changed too. */
    private GatewayRefresh(SearchContext search, int radius) {
        this.search = search;
        job = search.job().asUpkeep();
        BaseDirectory.Cards cards = search.await(() -> search.job()
                .ask(BaseDirectory.KEY, GatewayVersions.DUE, new GatewayVersions.Radius(radius))
                .thenApply(read -> {
                    search.searchNode().bases().learn(read.list());
                    return read;
                }));
        epoch = cards.epoch();
        due = cards.list();
    }

    /** For a search that needs no advertisements. Returns the epoch. */
    public static long run(SearchContext search) {
        return run(search, 1, (bases, epoch) -> {});
    }

    /** The same, with work for those whose gateways have been found anew, at that epoch. */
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
                                    job, OwnGateways.REFRESH, Maps.toMap(some, base -> question), (card, concerned) -> {
                                        refreshed.add(card.id());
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
        for (BaseRecord card : due) {
            if (card.lost()) {
                job.gap(BaseRecord.lossOf(card.name()));
            }
            if (!failed.contains(card.id())) {
                marks.add(new Mark(card.id(), card.version(), 0, epoch, radius));
            }
        }
        refreshed.forEach(base -> marks.add(new Mark(base, 0, 0, epoch, radius)));
        failed.forEach(base -> marks.add(new Mark(base, 0, epoch, 0, 0)));
        search.await(() -> job.ask(BaseDirectory.KEY, GatewayVersions.NOTE, new GatewayVersions.Some(marks)));
    }
}
