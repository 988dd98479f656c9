package org.kith.storage.association.baseline.superpeer;

import com.google.common.collect.Maps;
import java.util.List;
import org.kith.overlay.state.Identity;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.PathRules;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.SearchContext;
import org.kith.storage.association.search.SearchEnds;
import org.kith.storage.association.search.SearchNode;
import org.kith.storage.association.search.Strategy;

/**
 * The super-peer paper's strategy. The asker's super-peer plans from borders and the minimum distances between them,
 * and the asker then sends each knowledge base all its hop-limited subqueries at once (section 4.7).
 */
public final class SuperPeerStrategy implements Strategy {
    private final SearchNode searchNode;
    private final SuperPeerLocator superPeers = new SuperPeerLocator();

    public SuperPeerStrategy(SearchNode searchNode) {
        this.searchNode = searchNode;
        GroupMember.offer(searchNode);
        new SuperPeer(searchNode, superPeers).offer();
        new Coordinator(searchNode, superPeers).offer();
    }

    @Override
    public int gather(SearchContext search, EntityReader reader, Goal goal, EdgeBuffer into) {
        PathRules rules = goal.rules();
        var query = new Coordinator.Query(
                SearchEnds.of(rules, search.terms()),
                reader.whereabouts(rules.from()).bases(),
                reader.whereabouts(rules.to()).bases(),
                goal.plan() != null);
        Identity self = searchNode.node().identity();
        Coordinator.Plan plan = search.await(() -> superPeers.send(
                search.job(), SuperPeerLocator.GroupKey.of(self.domain(), self.id()), Coordinator.PLAN, query));
        search.step("planned among " + plan.groups() + " super-peers with " + plan.upperBorders()
                + " borders between them");
        search.step(plan.refined().size() + " of them planned "
                + plan.refined().stream()
                        .mapToLong(LowerPlanGraph.Refined::legs)
                        .sum() + " subqueries for their peers");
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
