package org.kith.storage.association.superpeer;

import com.google.common.collect.Maps;
import java.util.List;
import org.kith.overlay.state.Identity;
import org.kith.storage.association.graph.Harvest;
import org.kith.storage.association.graph.Rules;
import org.kith.storage.association.search.Ends;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.Search;
import org.kith.storage.association.search.Station;
import org.kith.storage.association.search.Strategy;

/**
 * The super-peer paper's strategy. The asker's super-peer plans from borders and the minimum distances between them,
 * and the asker then sends each knowledge base all its hop-limited subqueries at once (section 4.7).
 */
public final class SuperPeers implements Strategy {
    private final Station station;
    private final Seats seats = new Seats();

    public SuperPeers(Station station) {
        this.station = station;
        GroupMember.offer(station);
        new SuperPeer(station, seats).offer();
        new Coordinator(station, seats).offer();
    }

    @Override
    public int gather(Search search, EntityReader reader, Goal goal, Harvest into) {
        Rules rules = goal.rules();
        var query = new Coordinator.Query(
                Ends.of(rules, search.terms()),
                reader.whereabouts(rules.from()).bases(),
                reader.whereabouts(rules.to()).bases(),
                goal.plan() != null);
        Identity self = station.node().identity();
        Coordinator.Plan plan = search.await(
                () -> seats.send(search.job(), Seats.Seat.of(self.domain(), self.id()), Coordinator.PLAN, query));
        search.step("planned among " + plan.groups() + " super-peers with " + plan.upperBorders()
                + " borders between them");
        search.step(plan.refined().size() + " of them planned "
                + plan.refined().stream().mapToLong(Group.Refined::legs).sum() + " subqueries for their peers");
        if (goal.plan() != null) {
            plan.upperLegs().forEach(goal.plan());
            plan.refined().forEach(group -> group.listed().forEach(goal.plan()));
        }
        List<GroupMember.Subqueries> all = plan.refined().stream()
                .flatMap(group -> group.subqueries().stream())
                .toList();
        search.retrieve(GroupMember.RETRIEVE, Maps.uniqueIndex(all, GroupMember.Subqueries::base), into);
        return rules.k();
    }
}
