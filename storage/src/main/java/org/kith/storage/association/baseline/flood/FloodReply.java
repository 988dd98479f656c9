package org.kith.storage.association.baseline.flood;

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
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.PackedTriples;
import org.kith.storage.association.search.SearchContext;
import org.kith.storage.association.search.SearchNode;

/**
 * The reply from one branch of a flood: the edges found there, and a receipt for each visit. A knowledge base returns
 * an edge only once and numbers its receipts, so a missing number shows that a reply was lost, even if the node that
 * lost it has since restarted.
 */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
record FloodReply(List<Finding> findings, long[] receipts) {
    record Finding(String base, PackedTriples edges) {}

    /** The low bits of a receipt count the visits, and the rest is random. */
    private static final long COUNT = (1 << 24) - 1;

    static long firstReceipt(SearchNode searchNode) {
        return searchNode.node().nonce() & ~COUNT;
    }

    static FloodReply of(SearchNode searchNode, PackedTriples edges, long receipt) {
        return new FloodReply(
                edges.isEmpty()
                        ? List.of()
                        : List.of(new Finding(searchNode.node().identity().name(), edges)),
                new long[] {receipt});
    }

    static FloodReply silent(long receipt) {
        return new FloodReply(List.of(), new long[] {receipt});
    }

    /** Forwards the flood, and merges the replies into this one up to {@code room} bytes. */
    <Q> CompletableFuture<FloodReply> andBeyond(
            SearchNode searchNode, Job job, RemoteTask<Q, FloodReply> kind, Map<Long, Q> onward, long room) {
        return searchNode.bases().ask(job, kind, onward).thenApply(replies -> {
            List<Finding> all = new ArrayList<>(findings);
            LongList visits = new LongArrayList(receipts);
            long bytes = 0;
            for (FloodReply reply : replies.values()) {
                bytes += reply.findings.stream()
                        .mapToLong(finding -> finding.edges.bytes())
                        .sum();
                if (bytes > room) {
                    job.gap("the flood brought more than its memory limit; lower -k, or raise --memory");
                } else {
                    all.addAll(reply.findings);
                }
                visits.addElements(visits.size(), reply.receipts);
            }
            return new FloodReply(all, visits.toLongArray());
        });
    }

    /** Starts a flood at some knowledge bases, and gathers what it finds. */
    static <Q> void gather(
            SearchContext search, RemoteTask<Q, FloodReply> kind, List<Long> bases, Q question, EdgeBuffer into) {
        LongSet receipts = new LongOpenHashSet();
        search.gather(
                        into,
                        () -> search.searchNode()
                                .bases()
                                .askEach(search.job(), kind, Maps.toMap(bases, base -> question), (record, reply) -> {
                                    reply.findings.forEach(finding -> search.arrive(finding.base, finding.edges));
                                    receipts.addAll(LongList.of(reply.receipts));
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

    /** A cache for a node's state in its last few floods. An evicted flood only repeats some work. */
    static <S> Map<Long, S> memory() {
        return CacheBuilder.newBuilder()
                .concurrencyLevel(1)
                .maximumSize(4)
                .<Long, S>build()
                .asMap();
    }
}
