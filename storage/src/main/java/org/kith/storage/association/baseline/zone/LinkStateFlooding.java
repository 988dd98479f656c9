package org.kith.storage.association.baseline.zone;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.primitives.Longs;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.node.Registry.TaskId;
import org.kith.overlay.node.Service;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.storage.association.baseline.gateway.OwnGateways;
import org.kith.storage.association.search.SearchContext;
import org.kith.storage.association.search.SearchNode;

/**
 * Spreads advertisements from neighbour to neighbour. It goes in rounds, which the asker calls, so that all that cross
 * one link in a round share a message, and so that the asker knows when the zones are complete.
 */
final class LinkStateFlooding {
    private static final int AT_ONCE = 256;

    record Issue(long epoch, int radius) {}

    /** The knowledge bases that now have advertisements to forward. */
    @SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
    record Waiting(long[] bases) {}

    record Taken(boolean hasNews) {}

    private static final RemoteTask<Issue, Waiting> ISSUE =
            RemoteTask.of(TaskId.LINK_STATE_ISSUE, Issue.class, Waiting.class);
    private static final RemoteTask<Service.Nothing, Waiting> PASS_ON =
            RemoteTask.of(TaskId.LINK_STATE_PASS_ON, Service.Nothing.class, Waiting.class);
    private static final RemoteTask<LinkStateDatabase.Bundle, Taken> TAKE =
            RemoteTask.of(TaskId.LINK_STATE_TAKE, LinkStateDatabase.Bundle.class, Taken.class);

    private final SearchNode searchNode;
    private final OwnGateways gateways;
    private final LinkStateDatabase states;
    private final SemanticLinks links;
    private @Nullable LinkState own;

    LinkStateFlooding(SearchNode searchNode, OwnGateways gateways, LinkStateDatabase states) {
        this.searchNode = searchNode;
        this.gateways = gateways;
        this.states = states;
        links = new SemanticLinks(searchNode, states::linkUp);
        searchNode.offer(ISSUE, this::issue);
        searchNode.offer(PASS_ON, (job, nothing) -> passOn(job));
        searchNode.offer(TAKE, (job, bundle) -> {
            states.accept(bundle);
            return completedFuture(new Taken(states.hasNews()));
        });
    }

    /** Has some knowledge bases advertise themselves. A failure makes a zone smaller, but changes no answer. */
    static void spread(SearchContext search, Set<Long> bases, long epoch, int radius) {
        Set<Long> waiting = radius > 1 ? round(search, ISSUE, bases, new Issue(epoch, radius)) : Set.of();
        for (int level = 1; level < radius && !waiting.isEmpty(); level++) {
            waiting = round(search, PASS_ON, waiting, Service.NOTHING);
        }
    }

    private static <Q> Set<Long> round(SearchContext search, RemoteTask<Q, Waiting> kind, Set<Long> bases, Q question) {
        Set<Long> waiting = new LinkedHashSet<>();
        for (List<Long> some : Iterables.partition(bases, AT_ONCE)) {
            search.await(() -> search.searchNode()
                    .bases()
                    .askEach(
                            search.job().asUpkeep(),
                            kind,
                            Maps.toMap(some, base -> question),
                            (record, next) -> waiting.addAll(Longs.asList(next.bases))));
        }
        return waiting;
    }

    /** This node's own advertisement. */
    CompletableFuture<LinkState> own(Job job, long epoch) {
        return gateways.get(job, epoch).thenCompose(table -> {
            LinkState known = own;
            return known != null && known.sequence() == table.epoch()
                    ? completedFuture(known)
                    : searchNode
                            .work(() -> LinkState.of(searchNode.id(), table))
                            .thenApply(made -> {
                                own = made;
                                return made;
                            });
        });
    }

    private CompletableFuture<Waiting> issue(Job job, Issue issue) {
        return own(job, issue.epoch)
                .thenAccept(advert -> states.issue(advert.within(issue.radius)))
                .thenCompose(issued -> gateways.get(job, issue.epoch))
                .thenCompose(table -> links.choose(job, table))
                .thenApply(up -> new Waiting(Longs.concat(Longs.toArray(up), new long[] {searchNode.id()})));
    }

    private CompletableFuture<Waiting> passOn(Job job) {
        LongList waiting = new LongArrayList();
        return searchNode
                .bases()
                .askEach(job, TAKE, states.takeNews(links.all()), (record, taken) -> {
                    if (taken.hasNews) {
                        waiting.add(record.id());
                    }
                })
                .thenApply(silent -> new Waiting(waiting.toLongArray()));
    }
}
