package org.kith.testbed.launch;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.kith.overlay.Progress;
import org.kith.overlay.transport.Network;
import org.kith.storage.Audit;
import org.kith.storage.Recovery;
import org.kith.storage.RepairRounds;
import org.kith.testbed.Member;

/**
 * Has every node run now the upkeep that would take it some minutes, until rings and replicas are repaired. It gives no
 * node any knowledge of the others.
 */
public record Settling(Network network, List<Member> members, Progress progress) {
    /** Gossip repairs a ring in a round or two. */
    private static final int MOST_GOSSIP_ROUNDS = 8;

    /** Gives the reasons why some keys or publishers are not in order, if any. */
    public List<String> run(Recovery recovery) {
        for (int round = 0;
                round < MOST_GOSSIP_ROUNDS && !Audit.ringFaults(views()).isEmpty();
                round++) {
            forAll("repairing rings", member -> member.node().checkLeafSet());
        }
        forAll("settling", member -> member.node().refresh());
        List<Audit.View> views = views();
        List<String> troubles = members.get(0).hasStorage()
                ? RepairRounds.run(recovery, () -> views, (all, allowed) -> mend(allowed))
                : List.of();
        return Stream.concat(Audit.ringFaults(views).stream(), troubles.stream())
                .toList();
    }

    private List<Audit.View> views() {
        return members.stream()
                .map(member -> Audit.View.of(member.name(), member.node()))
                .toList();
    }

    private List<String> mend(Recovery recovery) {
        forAll("checking replicas", member -> member.peer().share().settle(recovery.presumption(), false));
        Set<String> troubles = new LinkedHashSet<>();
        members.forEach(member -> member.peer().recover(recovery).ifPresent(troubles::add));
        members.forEach(member -> member.peer().catchUp().ifPresent(troubles::add));
        return List.copyOf(troubles);
    }

    private void forAll(String what, Function<Member, CompletableFuture<?>> work) {
        Pacer pace = new Pacer(network);
        // Ring neighbours talk to much the same nodes, so in this order the simulator finds those in its cache.
        for (Member member :
                members.stream().sorted(Comparator.comparing(Member::id)).toList()) {
            pace.makeRoom(members.size());
            pace.add(work.apply(member));
            progress.update(what, pace.finished(), members.size());
        }
        pace.finish();
        progress.update(what, members.size(), members.size());
    }
}
