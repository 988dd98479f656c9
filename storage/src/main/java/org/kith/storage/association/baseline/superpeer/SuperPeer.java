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
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Registry.TaskId;
import org.kith.overlay.node.Service;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.association.baseline.superpeer.SuperPeerLocator.GroupKey;
import org.kith.storage.association.directory.BaseRecord;
import org.kith.storage.association.search.SearchEnds;
import org.kith.storage.association.search.SearchNode;

/**
 * A node as the super-peer of a group. It gathers all its state from the members when a coordinator asks, so a new
 * super-peer needs nothing from its predecessor. On the node's thread.
 */
final class SuperPeer {
    record Enrol(GroupKey groupKey, long epoch, List<BaseRecord> members) {}

    /** A group, and a hash of which members have which entities. */
    record Enrolled(GroupKey groupKey, @Fixed long digest) {}

    record Divide(
            Enrolled own, List<Enrolled> others, @Fixed long token, boolean sameAs) {}

    /** Asks for the position of one end of a search, which these members hold. */
    @SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
    record Locate(GroupKey groupKey, GroupMember.Reach reach, long[] holders) {}

    record Refine(
            GroupKey groupKey,
            @Fixed long token,
            SearchEnds ends,
            LowerPlanGraph.Side start,
            LowerPlanGraph.Side end,
            boolean explained) {}

    static final RemoteTask<Enrol, Enrolled> ENROL =
            RemoteTask.of(TaskId.SUPER_PEER_ENROL, Enrol.class, Enrolled.class);
    private static final RemoteTask<Enrolled, GroupMember.Fingerprints> ENTITIES =
            RemoteTask.of(TaskId.SUPER_PEER_ENTITIES, Enrolled.class, GroupMember.Fingerprints.class);
    static final RemoteTask<Divide, LowerPlanGraph.Outline> DIVIDE =
            RemoteTask.of(TaskId.SUPER_PEER_DIVIDE, Divide.class, LowerPlanGraph.Outline.class);
    static final RemoteTask<Locate, LowerPlanGraph.Side> LOCATE =
            RemoteTask.of(TaskId.SUPER_PEER_LOCATE, Locate.class, LowerPlanGraph.Side.class);
    static final RemoteTask<Refine, LowerPlanGraph.Refined> REFINE =
            RemoteTask.of(TaskId.SUPER_PEER_REFINE, Refine.class, LowerPlanGraph.Refined.class);

    /** The members that answered, with their entities. It is whole if all answered and none reported a gap. */
    private record Enrolment(
            long epoch,
            boolean whole,
            long digest,
            List<BaseRecord> members,
            Map<Long, GroupMember.Fingerprints> entities,
            GroupMember.Fingerprints all) {}

    private record Metric(GroupKey groupKey, boolean sameAs) {}

    private final SearchNode searchNode;
    private final SuperPeerLocator superPeers;
    private final Map<GroupKey, Enrolment> enrolments = new HashMap<>();
    private final Map<Metric, LowerPlanGraph> groups = new HashMap<>();

    SuperPeer(SearchNode searchNode, SuperPeerLocator superPeers) {
        this.searchNode = searchNode;
        this.superPeers = superPeers;
    }

    void offer() {
        searchNode.offer(
                ENROL, (job, enrol) -> enrol(job, enrol).thenApply(made -> new Enrolled(enrol.groupKey, made.digest)));
        searchNode.offer(ENTITIES, (job, enrolled) -> completedFuture(enrolment(enrolled).all));
        searchNode.offer(DIVIDE, (job, divide) -> divide(job, divide).thenApply(group -> group.outline));
        searchNode.offer(LOCATE, this::locate);
        searchNode.offer(REFINE, (job, refine) -> {
            LowerPlanGraph group = group(refine.groupKey, refine.token, refine.ends);
            return searchNode.work(() -> group.refine(refine.ends, refine.start, refine.end, refine.explained));
        });
    }

    private CompletableFuture<Enrolment> enrol(Job job, Enrol enrol) {
        Enrolment known = enrolments.get(enrol.groupKey);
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
                .thenCompose(entities -> searchNode.work(() -> {
                    Hasher digest = Hashing.murmur3_128().newHasher().putLong(enrol.epoch);
                    entities.forEach((member, fingerprints) ->
                            Arrays.stream(fingerprints.sorted()).forEach(digest.putLong(member)::putLong));
                    long[] all = entities.values().stream()
                            .flatMapToLong(fingerprints -> Arrays.stream(fingerprints.sorted()))
                            .sorted()
                            .distinct()
                            .toArray();
                    List<BaseRecord> members = enrol.members.stream()
                            .filter(record -> entities.containsKey(record.id()))
                            .toList();
                    return new Enrolment(
                            enrol.epoch,
                            job.gaps().isEmpty(),
                            digest.hash().asLong(),
                            members,
                            entities,
                            new GroupMember.Fingerprints(all));
                }))
                .thenApply(made -> {
                    enrolments.put(enrol.groupKey, made);
                    return made;
                });
    }

    private CompletableFuture<LowerPlanGraph> divide(Job job, Divide divide) {
        var metric = new Metric(divide.own.groupKey, divide.sameAs);
        LowerPlanGraph known = groups.get(metric);
        if (known != null && known.whole && known.token == divide.token) {
            return completedFuture(known);
        }
        Enrolment own = enrolment(divide.own);
        return Futures.all(divide.others.stream()
                        .map(other -> superPeers.send(job, other.groupKey, ENTITIES, other))
                        .toList())
                .thenCompose(lists -> searchNode.work(() -> {
                    Map<String, long[]> others = new TreeMap<>();
                    for (int i = 0; i < lists.size(); i++) {
                        others.put(
                                divide.others.get(i).groupKey.domain().iri(),
                                lists.get(i).sorted());
                    }
                    return new Borders(
                            metric.groupKey.domain().iri(),
                            Lists.transform(own.members, BaseRecord::name),
                            own.entities.values().stream()
                                    .map(GroupMember.Fingerprints::sorted)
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
                                        fingerprints ->
                                                borders.of(fingerprints.sorted(), divide.token, divide.sameAs))))
                        .thenCompose(links ->
                                searchNode.work(() -> new LowerPlanGraph(divide.token, borders, own.members, links))))
                .thenApply(made -> {
                    groups.put(metric, made);
                    return made;
                });
    }

    private CompletableFuture<LowerPlanGraph.Side> locate(Job job, Locate locate) {
        SearchEnds ends = locate.reach.ends();
        LowerPlanGraph group = group(locate.groupKey, locate.reach.token(), ends);
        return searchNode
                .bases()
                .ask(job, GroupMember.REACH, Maps.toMap(Longs.asList(locate.holders), id -> locate.reach))
                .thenCompose(reaches -> {
                    var position = new LowerPlanGraph.Position(reaches.entrySet().stream()
                            .map(reach -> new LowerPlanGraph.Holder(reach.getKey(), reach.getValue()))
                            .toList());
                    return searchNode.work(() -> new LowerPlanGraph.Side(position, group.approach(position, ends.k())));
                });
    }

    private Enrolment enrolment(Enrolled wanted) {
        Enrolment known = enrolments.get(wanted.groupKey);
        if (known == null || known.digest != wanted.digest) {
            throw outdated(wanted.groupKey);
        }
        return known;
    }

    private LowerPlanGraph group(GroupKey groupKey, long token, SearchEnds ends) {
        LowerPlanGraph known = groups.get(new Metric(groupKey, ends.sameAs()));
        if (known == null || known.token != token) {
            throw outdated(groupKey);
        }
        return known;
    }

    private static KithException outdated(GroupKey groupKey) {
        return new KithException(
                "the super-peer of " + groupKey.domain() + " or its group has changed during the search");
    }
}
