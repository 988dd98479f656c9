package org.kith.storage.association.superpeer;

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
import org.kith.overlay.ring.Ring;
import org.kith.storage.association.errand.Errand;
import org.kith.storage.association.errand.Job;
import org.kith.storage.association.graph.Distances;
import org.kith.storage.association.roster.Card;
import org.kith.storage.association.roster.Roster;
import org.kith.storage.association.search.Ends;
import org.kith.storage.association.search.Station;
import org.kith.storage.association.search.Strategy;
import org.kith.storage.association.superpeer.Group.Side;
import org.kith.storage.association.superpeer.Seats.Seat;

/**
 * The asker's super-peer as it plans one query (super-peer paper, section 4.6): first among groups, and then each
 * group's super-peer among its members. On the node's thread.
 */
final class Coordinator {
    /** A search, and the knowledge bases that hold its ends. */
    @SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
    record Query(Ends ends, long[] starts, long[] finishes, boolean explained) {}

    /** The groups' plans, after the legs at the upper level if the plan is to be explained. */
    record Plan(int groups, int upperBorders, List<Strategy.Subquery> upperLegs, List<Group.Refined> refined) {}

    static final Errand<Query, Plan> PLAN = Errand.of(49, Query.class, Plan.class);

    private final Station station;
    private final Seats seats;

    /** With aliases merged and without. Only those that lack nothing are kept. */
    private final Map<Boolean, Atlas> atlases = new HashMap<>();

    Coordinator(Station station, Seats seats) {
        this.station = station;
        this.seats = seats;
    }

    void offer() {
        station.errands()
                .offer(
                        PLAN,
                        (job, query) -> plan(job, query).exceptionallyCompose(failure -> {
                            // A super-peer has died or been replaced, so the one that has its seat must gather the
                            // group anew.
                            atlases.clear();
                            seats.forget();
                            return plan(job, query);
                        }));
    }

    private CompletableFuture<Plan> plan(Job job, Query query) {
        boolean sameAs = query.ends.sameAs();
        return station.bases()
                .all(job)
                .thenCompose(roster -> {
                    Atlas known = atlases.get(sameAs);
                    return known != null && known.epoch == roster.epoch()
                            ? completedFuture(known)
                            : draw(job.asUpkeep(), roster, sameAs);
                })
                .thenCompose(
                        atlas -> Futures.all(List.of(locate(job, atlas, query, true), locate(job, atlas, query, false)))
                                .thenCompose(ends -> refine(job, atlas, query, ends.get(0), ends.get(1))));
    }

    private CompletableFuture<Atlas> draw(Job job, Roster.Cards roster, boolean sameAs) {
        seats.forget();
        Map<Seat, List<Card>> groups = roster.list().stream()
                .collect(Collectors.groupingBy(
                        card -> Seat.of(card.domain(), card.peer().id()), LinkedHashMap::new, Collectors.toList()));
        return Futures.all(groups.entrySet().stream()
                        .map(group -> seats.send(
                                job,
                                group.getKey(),
                                SuperPeer.ENROL,
                                new SuperPeer.Enrol(group.getKey(), roster.epoch(), group.getValue())))
                        .toList())
                .thenCompose(enrolled -> {
                    long token = Ring.hash(sameAs + " " + Lists.transform(enrolled, SuperPeer.Enrolled::digest));
                    return Futures.all(enrolled.stream()
                                    .map(own -> seats.send(
                                            job,
                                            own.seat(),
                                            SuperPeer.DIVIDE,
                                            new SuperPeer.Divide(
                                                    own,
                                                    enrolled.stream()
                                                            .filter(other -> !other.equals(own))
                                                            .toList(),
                                                    token,
                                                    sameAs)))
                                    .toList())
                            .thenApply(outlines -> new Atlas(roster.epoch(), token, groups, outlines));
                })
                .thenApply(atlas -> {
                    if (job.gaps().isEmpty()) {
                        atlases.put(sameAs, atlas);
                    }
                    return atlas;
                });
    }

    /** Where each group has one of the ends. */
    private CompletableFuture<List<Side>> locate(Job job, Atlas atlas, Query query, boolean atStart) {
        var reach = new GroupMember.Reach(atlas.token, query.ends, atStart);
        return Futures.all(atlas.parts.stream()
                .map(part -> {
                    long[] holders = Arrays.stream(atStart ? query.starts : query.finishes)
                            .filter(part.members()::contains)
                            .toArray();
                    return holders.length == 0
                            ? completedFuture(new Side(Group.Position.NONE, Offsets.NONE))
                            : seats.send(
                                    job,
                                    part.seat(),
                                    SuperPeer.LOCATE,
                                    new SuperPeer.Locate(part.seat(), reach, holders));
                })
                .toList());
    }

    private CompletableFuture<Plan> refine(Job job, Atlas atlas, Query query, List<Side> starts, List<Side> finishes) {
        int k = query.ends.k();
        Distances start = atlas.distances(starts, k);
        Distances end = atlas.distances(finishes, k);
        List<Strategy.Subquery> upperLegs = new ArrayList<>();
        List<CompletableFuture<Group.Refined>> refined = new ArrayList<>();
        for (int i = 0; i < atlas.parts.size(); i++) {
            Atlas.Part part = atlas.parts.get(i);
            PlanGraph.legs(part.links(), start, end, k, (from, to, limit) -> {
                if (query.explained && upperLegs.size() < Group.MOST_LISTED) {
                    upperLegs.add(new Strategy.Subquery(
                            part.seat().domain().iri(), atlas.names.get(from), atlas.names.get(to), limit));
                }
            });
            Side from = side(part, starts.get(i), start);
            Side to = side(part, finishes.get(i), end);
            boolean touched = part.borders().intStream().anyMatch(border -> start.to(border) + end.to(border) <= k);
            if (touched
                    || !from.position().holders().isEmpty()
                    || !to.position().holders().isEmpty()) {
                refined.add(seats.send(
                        job,
                        part.seat(),
                        SuperPeer.REFINE,
                        new SuperPeer.Refine(part.seat(), atlas.token, query.ends, from, to, query.explained)));
            }
        }
        return Futures.all(refined)
                .thenApply(plans -> new Plan(atlas.parts.size(), atlas.names.size(), upperLegs, plans));
    }

    private static Side side(Atlas.Part part, Side within, Distances distances) {
        return new Side(
                within.position(),
                Offsets.of(
                        IntStream.range(0, part.borders().size()),
                        border -> distances.to(part.borders().getInt(border))));
    }
}
