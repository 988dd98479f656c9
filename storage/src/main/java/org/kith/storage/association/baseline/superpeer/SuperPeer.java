package org.kith.storage.association.baseline.superpeer;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Registry.TaskId;
import org.kith.overlay.node.Service;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.overlay.rpc.TaskServer;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.association.baseline.superpeer.SuperPeerLocator.Seat;
import org.kith.storage.association.directory.BaseRecord;
import org.kith.storage.association.search.SearchEnds;
import org.kith.storage.association.search.SearchNode;

/**
 * A node as the super-peer of a group. All that it keeps is gathered from the members when a coordinator asks, so a
 * node that has just taken the seat needs nothing from the one before. On the node's thread.
 */
final class SuperPeer {
    record Enrol(Seat seat, long epoch, List<BaseRecord> members) {}

    /** A group, and a hash of which members have which entities. */
    record Enrolled(Seat seat, @Fixed long digest) {}

    record Divide(
            Enrolled own, List<Enrolled> others, @Fixed long token, boolean sameAs) {}

    /** Where is one end, which these members hold? */
    @SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
    record Locate(Seat seat, GroupMember.Reach reach, long[] holders) {}

    record Refine(
            Seat seat,
            @Fixed long token,
            SearchEnds ends,
            LowerPlanGraph.Side start,
            LowerPlanGraph.Side end,
            boolean explained) {}

    static final RemoteTask<Enrol, Enrolled> ENROL =
            RemoteTask.of(TaskId.SUPER_PEER_ENROL, Enrol.class, Enrolled.class);
    private static final RemoteTask<Enrolled, GroupMember.Prints> ENTITIES =
            RemoteTask.of(TaskId.SUPER_PEER_ENTITIES, Enrolled.class, GroupMember.Prints.class);
    static final RemoteTask<Divide, LowerPlanGraph.Outline> DIVIDE =
            RemoteTask.of(TaskId.SUPER_PEER_DIVIDE, Divide.class, LowerPlanGraph.Outline.class);
    static final RemoteTask<Locate, LowerPlanGraph.Side> LOCATE =
            RemoteTask.of(TaskId.SUPER_PEER_LOCATE, Locate.class, LowerPlanGraph.Side.class);
    static final RemoteTask<Refine, LowerPlanGraph.Refined> REFINE =
            RemoteTask.of(TaskId.SUPER_PEER_REFINE, Refine.class, LowerPlanGraph.Refined.class);

    /** The members that answered, with their entities. It is whole if all did, and had nothing to confess. */
    private record Enrolment(
            long epoch,
            boolean whole,
            long digest,
            List<BaseRecord> members,
            Map<Long, GroupMember.Prints> entities,
            GroupMember.Prints all) {}

    private record Metric(Seat seat, boolean sameAs) {}

    private final SearchNode searchNode;
    private final SuperPeerLocator seats;
    private final Map<Seat, Enrolment> enrolments = new HashMap<>();
    private final Map<Metric, LowerPlanGraph> groups = new HashMap<>();

    SuperPeer(SearchNode searchNode, SuperPeerLocator seats) {
        this.searchNode = searchNode;
        this.seats = seats;
    }

    void offer() {
        TaskServer tasks = searchNode.tasks();
        tasks.offer(ENROL, (job, enrol) -> enrol(job, enrol).thenApply(made -> new Enrolled(enrol.seat, made.digest)));
        tasks.offer(ENTITIES, (job, enrolled) -> completedFuture(enrolment(enrolled).all));
        tasks.offer(DIVIDE, (job, divide) -> divide(job, divide).thenApply(group -> group.outline));
        tasks.offer(LOCATE, this::locate);
        tasks.offer(REFINE, (job, refine) -> {
            LowerPlanGraph group = group(refine.seat, refine.token, refine.ends);
            return work(() -> group.refine(refine.ends, refine.start, refine.end, refine.explained));
        });
    }

    private CompletableFuture<Enrolment> enrol(Job job, Enrol enrol) {
        Enrolment known = enrolments.get(enrol.seat);
        if (known != null && known.whole && known.epoch == enrol.epoch) {
            return completedFuture(known);
        }
        searchNode.bases().learn(enrol.members);
        return searchNode
                .bases()
                .ask(
                        job,
                        GroupMember.ENTITIES,
                        Maps.toMap(Lists.transform(enrol.members, BaseRecord::id), id -> Service.NOTHING))
                .thenCompose(entities -> work(() -> {
                    Hasher digest = Hashing.murmur3_128().newHasher().putLong(enrol.epoch);
                    entities.forEach((member, prints) ->
                            Arrays.stream(prints.sorted()).forEach(digest.putLong(member)::putLong));
                    long[] all = entities.values().stream()
                            .flatMapToLong(prints -> Arrays.stream(prints.sorted()))
                            .sorted()
                            .distinct()
                            .toArray();
                    List<BaseRecord> members = enrol.members.stream()
                            .filter(card -> entities.containsKey(card.id()))
                            .toList();
                    return new Enrolment(
                            enrol.epoch,
                            job.gaps().isEmpty(),
                            digest.hash().asLong(),
                            members,
                            entities,
                            new GroupMember.Prints(all));
                }))
                .thenApply(made -> {
                    enrolments.put(enrol.seat, made);
                    return made;
                });
    }

    private CompletableFuture<LowerPlanGraph> divide(Job job, Divide divide) {
        var metric = new Metric(divide.own.seat, divide.sameAs);
        LowerPlanGraph known = groups.get(metric);
        if (known != null && known.whole && known.token == divide.token) {
            return completedFuture(known);
        }
        Enrolment own = enrolment(divide.own);
        return Futures.all(divide.others.stream()
                        .map(other -> seats.send(job, other.seat, ENTITIES, other))
                        .toList())
                .thenCompose(lists -> work(() -> {
                    Map<String, long[]> others = new TreeMap<>();
                    for (int i = 0; i < lists.size(); i++) {
                        others.put(
                                divide.others.get(i).seat.domain().iri(),
                                lists.get(i).sorted());
                    }
                    return new Borders(
                            metric.seat.domain().iri(),
                            Lists.transform(own.members, BaseRecord::name),
                            own.entities.values().stream()
                                    .map(GroupMember.Prints::sorted)
                                    .toList(),
                            others);
                }))
                .thenCompose(borders -> searchNode
                        .bases()
                        .ask(
                                job,
                                GroupMember.DIVIDE,
                                ImmutableMap.copyOf(Maps.transformValues(
                                        own.entities,
                                        prints -> borders.of(prints.sorted(), divide.token, divide.sameAs))))
                        .thenCompose(
                                links -> work(() -> new LowerPlanGraph(divide.token, borders, own.members, links))))
                .thenApply(made -> {
                    groups.put(metric, made);
                    return made;
                });
    }

    private CompletableFuture<LowerPlanGraph.Side> locate(Job job, Locate locate) {
        SearchEnds ends = locate.reach.ends();
        LowerPlanGraph group = group(locate.seat, locate.reach.token(), ends);
        return searchNode
                .bases()
                .ask(job, GroupMember.REACH, Maps.toMap(Longs.asList(locate.holders), id -> locate.reach))
                .thenCompose(reaches -> {
                    var position = new LowerPlanGraph.Position(reaches.entrySet().stream()
                            .map(reach -> new LowerPlanGraph.Holder(reach.getKey(), reach.getValue()))
                            .toList());
                    return work(() -> new LowerPlanGraph.Side(position, group.approach(position, ends.k())));
                });
    }

    private Enrolment enrolment(Enrolled wanted) {
        Enrolment known = enrolments.get(wanted.seat);
        if (known == null || known.digest != wanted.digest) {
            throw outdated(wanted.seat);
        }
        return known;
    }

    private LowerPlanGraph group(Seat seat, long token, SearchEnds ends) {
        LowerPlanGraph known = groups.get(new Metric(seat, ends.sameAs()));
        if (known == null || known.token != token) {
            throw outdated(seat);
        }
        return known;
    }

    private static KithException outdated(Seat seat) {
        return new KithException("the super-peer of " + seat.domain() + " or its group has changed during the search");
    }

    private <T> CompletableFuture<T> work(Supplier<T> task) {
        return searchNode.node().host().work(task);
    }
}
