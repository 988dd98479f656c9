package org.kith.testbed.launch;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Ring;
import org.kith.storage.index.Placement;

/**
 * A testbed's domains with their sites, fitted to the data that it is launched with.
 *
 * @param names one for each group; only the ontology rule may give several groups the same
 */
public record DomainAllotment(List<Domain> names, List<List<Integer>> groups) {
    /** The weights say how many triples each domain would get, and are empty where there is no data yet. */
    public static DomainAllotment of(LaunchPlan plan, Multiset<Domain> weights) {
        List<List<Integer>> groups = plan.groups();
        List<Domain> clusters = plan.placement().clusters();
        List<Domain> known = Stream.concat(Placement.largestFirst(weights).stream(), clusters.stream())
                .distinct()
                .toList();
        List<Domain> names = IntStream.range(0, groups.size())
                .mapToObj(group -> group < known.size() || !clusters.isEmpty()
                        ? known.get(group % known.size())
                        : new Domain("http://d" + group + ".example"))
                .toList();
        boolean fixed = weights.isEmpty() || DomainLayout.followsSystems(plan.topology(), groups.size());
        return new DomainAllotment(names, fixed ? groups : DomainLayout.resized(groups, loads(names, weights)));
    }

    /** The data of a domain without nodes goes to the nearest that has some. Groups of one name share theirs. */
    private static double[] loads(List<Domain> names, Multiset<Domain> weights) {
        Multiset<Domain> populated = LinkedHashMultiset.create(names);
        Multiset<Domain> held = HashMultiset.create();
        weights.forEachEntry((domain, triples) -> held.add(
                populated.elementSet().stream()
                        .reduce((one, other) -> Ring.closer(other.hash(), one.hash(), domain.hash()) ? other : one)
                        .orElseThrow(),
                triples));
        return names.stream()
                .mapToDouble(name -> (double) held.count(name) / populated.count(name))
                .toArray();
    }
}
