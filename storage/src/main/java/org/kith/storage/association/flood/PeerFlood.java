package org.kith.storage.association.flood;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.association.errand.Errand;
import org.kith.storage.association.errand.Job;
import org.kith.storage.association.gateway.Gateways;
import org.kith.storage.association.gateway.OwnGateways;
import org.kith.storage.association.gateway.Survey;
import org.kith.storage.association.graph.Harvest;
import org.kith.storage.association.search.Ends;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.Search;
import org.kith.storage.association.search.Station;
import org.kith.storage.association.search.Strategy;

/**
 * The zone paper's "peer broadcast". The query goes from neighbour to neighbour, as far as a path could. Knowing no
 * distances, each knowledge base returns all its edges that could join two gateways or ends.
 */
public final class PeerFlood implements Strategy {
    /** A wave goes on for so many hops, or without end if aliases are merged. */
    record Wave(
            @Fixed long flood,
            Ends ends,
            long epoch,
            long room,
            int hops,
            @Fixed long sender) {}

    private static final Errand<Wave, Echo> VISIT =
            Errand.of(20, Wave.class, Echo.class).onlyOnce();

    private static final class Visits {
        long receipt = Echo.firstReceipt();
        int mostHops = -1;
    }

    private final Station station;
    private final Map<Long, Visits> floods = Echo.memory();

    public PeerFlood(Station station, OwnGateways gateways) {
        this.station = station;
        station.errands()
                .offer(VISIT, (job, wave) -> gateways.get(job, wave.epoch).thenCompose(own -> visit(job, wave, own)));
    }

    @Override
    public int gather(Search search, EntityReader reader, Goal goal, Harvest into) {
        Ends ends = Ends.of(goal.rules(), search.terms());
        var wave = new Wave(
                ThreadLocalRandom.current().nextLong(),
                ends,
                Survey.run(search),
                search.memory(),
                ends.k() - ends.shortestLeg(),
                0);
        Echo.gather(search, VISIT, reader.bases(goal.rules().from()), wave, into);
        return ends.k();
    }

    private CompletableFuture<Echo> visit(Job job, Wave wave, Gateways own) {
        Visits visits = floods.computeIfAbsent(wave.flood, unseen -> new Visits());
        long receipt = visits.receipt++;
        boolean first = visits.mostHops < 0;
        Map<Long, Wave> onward = new LinkedHashMap<>();
        int leg = wave.ends.shortestLeg();
        if (wave.hops > Math.max(0, visits.mostHops)) {
            var next = new Wave(wave.flood, wave.ends, wave.epoch, wave.room, wave.hops - leg, station.id());
            Arrays.stream(own.neighbours()).filter(id -> id != wave.sender).forEach(id -> onward.put(id, next));
        }
        visits.mostHops = Math.max(visits.mostHops, wave.hops);
        Supplier<Echo> edges = () -> Echo.of(
                station,
                wave.ends.retrieve(job, own.graph(), (start, end) -> {
                    for (int neighbour = 0; neighbour < own.neighbours().length; neighbour++) {
                        own.seed(start, neighbour, leg);
                        own.seed(end, neighbour, leg);
                    }
                }),
                receipt);
        return (first ? station.node().host().work(edges) : completedFuture(Echo.silent(receipt)))
                .thenCompose(echo -> echo.andBeyond(station, job, VISIT, onward, wave.room));
    }
}
