package org.kith.storage.association.flood;

import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Maps;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import org.kith.storage.association.errand.Errand;
import org.kith.storage.association.errand.Job;
import org.kith.storage.association.graph.Harvest;
import org.kith.storage.association.graph.Triples;
import org.kith.storage.association.search.Search;
import org.kith.storage.association.search.Station;

/**
 * What comes back along a flood's branch: the edges found there, and a receipt for each visit. A knowledge base gives
 * an edge only once, and numbers its receipts; so a hole among them shows that an answer was lost, even where the node
 * that lost it has restarted and does not know.
 */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
record Echo(List<Finding> findings, long[] receipts) {
    record Finding(String base, Triples edges) {}

    /** The low bits of a receipt count the visits, and the rest is random. */
    private static final long COUNT = (1 << 24) - 1;

    static long firstReceipt() {
        return ThreadLocalRandom.current().nextLong() & ~COUNT;
    }

    static Echo of(Station station, Triples edges, long receipt) {
        return new Echo(
                edges.isEmpty()
                        ? List.of()
                        : List.of(new Finding(station.node().identity().name(), edges)),
                new long[] {receipt});
    }

    static Echo silent(long receipt) {
        return new Echo(List.of(), new long[] {receipt});
    }

    /** Passes the flood on, and adds what comes back for as long as there is room for it, in bytes. */
    <Q> CompletableFuture<Echo> andBeyond(
            Station station, Job job, Errand<Q, Echo> errand, Map<Long, Q> onward, long room) {
        return station.bases().ask(job, errand, onward).thenApply(echoes -> {
            List<Finding> all = new ArrayList<>(findings);
            LongList visits = new LongArrayList(receipts);
            long bytes = 0;
            for (Echo echo : echoes.values()) {
                bytes += echo.findings.stream()
                        .mapToLong(finding -> finding.edges.bytes())
                        .sum();
                if (bytes > room) {
                    job.gap("the flood brought more than its memory limit; lower -k, or raise --memory");
                } else {
                    all.addAll(echo.findings);
                }
                visits.addElements(visits.size(), echo.receipts);
            }
            return new Echo(all, visits.toLongArray());
        });
    }

    /** Starts a flood at some knowledge bases, and gathers what it finds. */
    static <Q> void gather(Search search, Errand<Q, Echo> errand, List<Long> bases, Q question, Harvest into) {
        LongSet receipts = new LongOpenHashSet();
        search.gather(
                        into,
                        () -> search.station()
                                .bases()
                                .askEach(search.job(), errand, Maps.toMap(bases, base -> question), (card, echo) -> {
                                    echo.findings.forEach(finding -> search.arrive(finding.base, finding.edges));
                                    receipts.addAll(LongList.of(echo.receipts));
                                }))
                .forEach(silence -> search.job().gap(silence.gap()));
        if (receipts.longStream().anyMatch(receipt -> (receipt & COUNT) > 0 && !receipts.contains(receipt - 1))) {
            search.job().gap("a part of the flood's answer was lost on its way back");
        }
        search.step("flooded from " + bases.size() + " knowledge bases: " + receipts.size() + " visits to "
                + receipts.longStream()
                        .filter(receipt -> (receipt & COUNT) == 0)
                        .count() + " of them brought " + into.size() + " edges");
    }

    /** Room for what a node remembers of its last few floods. One that it has forgotten only does some work again. */
    static <S> Map<Long, S> memory() {
        return CacheBuilder.newBuilder()
                .concurrencyLevel(1)
                .maximumSize(4)
                .<Long, S>build()
                .asMap();
    }
}
