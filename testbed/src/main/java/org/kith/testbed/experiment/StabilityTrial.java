package org.kith.testbed.experiment;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.math.StatsAccumulator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;

/** The two-tier paper's time to stability: for how long a node keeps a link to one that has crashed. */
final class StabilityTrial {
    /** About so many nodes are watched, chosen by their ids. */
    private static final int WATCHED = 125;

    private record Broken(Id holder, Peer link) {}

    private final Testbed testbed;
    private final StatsAccumulator seconds = new StatsAccumulator();
    private Map<Broken, Long> since;
    private long lastLook;

    StabilityTrial(Testbed testbed) {
        this.testbed = testbed;
        lastLook = testbed.network().nanos();
        // Links that were already broken are not timed.
        since = Maps.toMap(broken(), link -> -1L);
    }

    /** A link whose holder crashes before it is mended is left out. */
    void look() {
        long now = testbed.network().nanos();
        long between = (lastLook + now) / 2;
        Map<Broken, Long> before = since;
        since = Maps.toMap(broken(), link -> before.getOrDefault(link, between));
        Set<Id> alive = ImmutableSet.copyOf(Lists.transform(testbed.members(), Member::id));
        before.forEach((link, start) -> {
            if (start >= 0 && !since.containsKey(link) && alive.contains(link.holder)) {
                seconds.add((between - start) / 1e9);
            }
        });
        lastLook = now;
    }

    private List<Broken> broken() {
        Set<Id> alive = ImmutableSet.copyOf(Lists.transform(testbed.members(), Member::id));
        return testbed.members().stream()
                .filter(member ->
                        member.id().position() % Math.max(1, testbed.members().size() / WATCHED) == 0)
                .flatMap(member -> member.node().routes().neighbours().stream()
                        .filter(peer -> !alive.contains(peer.id()))
                        .map(peer -> new Broken(member.id(), peer)))
                .toList();
    }

    /** NaN if no link has been mended. */
    double meanSeconds() {
        return seconds.count() == 0 ? Double.NaN : seconds.mean();
    }
}
