package org.kith.storage.association.baseline.superpeer;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kith.overlay.Futures;
import org.kith.overlay.node.Registry.TaskId;
import org.kith.overlay.ring.Ring;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.storage.association.baseline.superpeer.LowerPlanGraph.Side;
import org.kith.storage.association.baseline.superpeer.SuperPeerLocator.GroupKey;
import org.kith.storage.association.directory.BaseDirectory;
import org.kith.storage.association.directory.BaseRecord;
import org.kith.storage.association.graph.Distances;
import org.kith.storage.association.search.SearchEnds;
import org.kith.storage.association.search.SearchNode;
import org.kith.storage.association.search.Strategy;

/**
 * The asker's super-peer as it plans one query (super-peer paper, section 4.6): first among groups, and then each
 * group's super-peer among its members. On the node's thread.
 */
final class Coordinator {
    /** A search, and the knowledge bases that hold its ends. */
    @SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
    record Query(SearchEnds ends, long[] starts, long[] finishes, boolean explained) {}

    /** The groups' plans, after the legs at the upper level if the plan is to be explained. */
    record Plan(
            int groups, int upperBorders, List<Strategy.Subquery> upperLegs, List<LowerPlanGraph.Refined> refined) {}

    static final RemoteTask<Query, Plan> PLAN = RemoteTask.of(TaskId.SUPER_PEER_PLAN, Query.class, Plan.class);

    private final SearchNode searchNode;
    private final SuperPeerLocator superPeers;

    /** Cached plan graphs, by whether aliases are merged. Only complete ones are kept. */
    private final Map<Boolean, UpperPlanGraph> upperGraphs = new HashMap<>();

    Coordinator(SearchNode searchNode, SuperPeerLocator superPeers) {
        this.searchNode = searchNode;
        this.superPeers = superPeers;
    }

    void offer() {
        searchNode.offer(
                PLAN,
                (job, query) -> plan(job, query).exceptionallyCompose(failure -> {
                    // A super-peer has died or been replaced, so its successor must rebuild the group.
                    upperGraphs.clear();
                    superPeers.forget();
                    return plan(job, query);
                }));
    }

    private CompletableFuture<Plan> plan(Job job, Query query) {
        boolean sameAs = query.ends.sameAs();
        return searchNode
                .bases()
                .all(job)
                .thenCompose(directory -> {
                    UpperPlanGraph known = upperGraphs.get(sameAs);
                    return known != null && known.epoch == directory.epoch()
                            ? completedFuture(known)
                            : draw(job.asUpkeep(), directory, sameAs);
                })
                .thenCompose(upperGraph -> Futures.all(
                                List.of(locate(job, upperGraph, query, true), locate(job, upperGraph, query, false)))
                        .thenCompose(ends -> refine(job, upperGraph, query, ends.get(0), ends.get(1))));
    }

    private CompletableFuture<UpperPlanGraph> draw(Job job, BaseDirectory.Listing directory, boolean sameAs) {
        superPeers.forget();
        Map<GroupKey, List<BaseRecord>> groups = directory.list().stream()
                .collect(Collectors.groupingBy(
                        record -> GroupKey.of(record.domain(), record.peer().id()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        return Futures.all(groups.entrySet().stream()
                        .map(group -> superPeers.send(
                                job,
                                group.getKey(),
                                SuperPeer.ENROL,
                                new SuperPeer.Enrol(group.getKey(), directory.epoch(), group.getValue())))
                        .toList())
                .thenCompose(enrolled -> {
                    long token = Ring.hash(sameAs + " " + Lists.transform(enrolled, SuperPeer.Enrolled::digest));
                    return Futures.all(enrolled.stream()
                                    .map(own -> superPeers.send(
                                            job,
                                            own.groupKey(),
                                            SuperPeer.DIVIDE,
                                            new SuperPeer.Divide(
                                                    own,
                                                    enrolled.stream()
                                                            .filter(other -> !other.equals(own))
                                                            .toList(),
                                                    token,
                                                    sameAs)))
                                    .toList())
                            .thenApply(outlines -> new UpperPlanGraph(directory.epoch(), token, groups, outlines));
                })
                .thenApply(upperGraph -> {
                    if (job.gaps().isEmpty()) {
                        upperGraphs.put(sameAs, upperGraph);
                    }
                    return upperGraph;
                });
    }

    /** Where each group has one of the ends. */
    private CompletableFuture<List<Side>> locate(Job job, UpperPlanGraph upperGraph, Query query, boolean atStart) {
        var reach = new GroupMember.Reach(upperGraph.token, query.ends, atStart);
        return Futures.all(upperGraph.parts.stream()
                .map(part -> {
                    long[] holders = Arrays.stream(atStart ? query.starts : query.finishes)
                            .filter(part.members()::contains)
                            .toArray();
                    return holders.length == 0
                            ? completedFuture(new Side(LowerPlanGraph.Position.NONE, BorderDistances.NONE))
                            : superPeers.send(
                                    job,
                                    part.groupKey(),
                                    SuperPeer.LOCATE,
                                    new SuperPeer.Locate(part.groupKey(), reach, holders));
                })
                .toList());
    }

    private CompletableFuture<Plan> refine(
            Job job, UpperPlanGraph upperGraph, Query query, List<Side> starts, List<Side> finishes) {
        int k = query.ends.k();
        Distances start = upperGraph.distances(starts, k);
        Distances end = upperGraph.distances(finishes, k);
        List<Strategy.Subquery> upperLegs = new ArrayList<>();
        List<CompletableFuture<LowerPlanGraph.Refined>> refined = new ArrayList<>();
        for (int i = 0; i < upperGraph.parts.size(); i++) {
            UpperPlanGraph.Part part = upperGraph.parts.get(i);
            PlanGraph.legs(part.links(), start, end, k, (from, to, limit) -> {
                if (query.explained && upperLegs.size() < LowerPlanGraph.MOST_LISTED) {
                    upperLegs.add(new Strategy.Subquery(
                            part.groupKey().domain().iri(),
                            upperGraph.names.get(from),
                            upperGraph.names.get(to),
                            limit));
                }
            });
            Side from = side(part, starts.get(i), start);
            Side to = side(part, finishes.get(i), end);
            boolean touched = part.borders().intStream().anyMatch(border -> start.to(border) + end.to(border) <= k);
            if (touched
                    || !from.position().holders().isEmpty()
                    || !to.position().holders().isEmpty()) {
                refined.add(superPeers.send(
                        job,
                        part.groupKey(),
                        SuperPeer.REFINE,
                        new SuperPeer.Refine(
                                part.groupKey(), upperGraph.token, query.ends, from, to, query.explained)));
            }
        }
        return Futures.all(refined)
                .thenApply(plans -> new Plan(upperGraph.parts.size(), upperGraph.names.size(), upperLegs, plans));
    }

    private static Side side(UpperPlanGraph.Part part, Side within, Distances distances) {
        return new Side(
                within.position(),
                BorderDistances.of(
                        IntStream.range(0, part.borders().size()),
                        border -> distances.to(part.borders().getInt(border))));
    }
}
