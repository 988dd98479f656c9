package org.kith.testbed.launch;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Sets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.testbed.topology.Topology;

/** Which sites of a topology form a domain. */
final class DomainLayout {
    private DomainLayout() {}

    /**
     * The sites of each domain, largest first. Autonomous systems become domains if there are as many as are wanted.
     * Otherwise the sites are cut into equal runs in the order of their systems, which keeps those together where it can.
     */
    static List<List<Integer>> groups(Topology topology, @Nullable Integer wanted, Consumer<String> warnings) {
        int nodes = topology.size();
        if (wanted != null && (wanted < 1 || wanted > nodes)) {
            throw new KithException("--domains must be from 1 to the number of nodes, " + nodes + ", not " + wanted);
        }
        Map<Integer, List<Integer>> systems = systems(topology);
        List<Integer> unassigned = Objects.requireNonNullElse(systems.remove(Topology.NO_AS), List.of());
        if (wanted == null ? hasSystems(topology) : wanted == systems.size()) {
            adopt(topology, systems, unassigned, warnings);
            return systems.values().stream()
                    .sorted(Comparator.comparingInt(sites -> -sites.size()))
                    .toList();
        }
        List<Integer> sites = ImmutableList.copyOf(Iterables.concat(Iterables.concat(systems.values()), unassigned));
        int count = wanted == null ? (int) Math.round(Math.sqrt(nodes)) : wanted;
        List<List<Integer>> groups = new ArrayList<>();
        for (int group = 0, start = 0; group < count; group++) {
            int size = nodes / count + (group < nodes % count ? 1 : 0);
            groups.add(sites.subList(start, start + size));
            start += size;
        }
        return groups;
    }

    private static Map<Integer, List<Integer>> systems(Topology topology) {
        Map<Integer, List<Integer>> systems = new TreeMap<>();
        for (int site = 0; site < topology.size(); site++) {
            systems.computeIfAbsent(topology.as(site), as -> new ArrayList<>()).add(site);
        }
        return systems;
    }

    /** Whether any autonomous system has more than one site. */
    static boolean hasSystems(Topology topology) {
        return systems(topology).entrySet().stream()
                .anyMatch(system ->
                        system.getKey() != Topology.NO_AS && system.getValue().size() > 1);
    }

    /** Whether this many groups are the topology's autonomous systems, whose sizes are fixed. */
    static boolean followsSystems(Topology topology, int groups) {
        return groups
                == Sets.difference(systems(topology).keySet(), Set.of(Topology.NO_AS))
                        .size();
    }

    /** Divides the same sites anew, to minimize the load of the fullest node. Each group keeps at least one site. */
    static List<List<Integer>> resized(List<List<Integer>> groups, double[] loads) {
        List<Integer> sites = ImmutableList.copyOf(Iterables.concat(groups));
        int[] sizes = new int[loads.length];
        Arrays.fill(sizes, 1);
        Queue<Integer> fullest =
                new PriorityQueue<>(Comparator.<Integer>comparingDouble(group -> -loads[group] / sizes[group])
                        .thenComparingInt(group -> group));
        IntStream.range(0, loads.length).forEach(fullest::add);
        for (int given = loads.length; given < sites.size(); given++) {
            int group = fullest.remove();
            sizes[group]++;
            fullest.add(group);
        }
        List<List<Integer>> cut = new ArrayList<>();
        for (int group = 0, start = 0; group < sizes.length; start += sizes[group++]) {
            cut.add(sites.subList(start, start + sizes[group]));
        }
        return cut;
    }

    /** A site in no system joins the one that is the fewest links away. */
    private static void adopt(
            Topology topology,
            Map<Integer, List<Integer>> systems,
            List<Integer> unassigned,
            Consumer<String> warnings) {
        if (unassigned.isEmpty()) {
            return;
        }
        warnings.accept(unassigned.size() + " of the nodes are in no AS; each takes the domain of the nearest that is");
        ListMultimap<Integer, Integer> linked = ArrayListMultimap.create();
        topology.edges().forEach(edge -> {
            linked.put(edge.from(), edge.to());
            linked.put(edge.to(), edge.from());
        });
        Map<Integer, List<Integer>> systemOf = new LinkedHashMap<>();
        systems.values().forEach(sites -> sites.forEach(site -> systemOf.put(site, sites)));
        Queue<Integer> frontier = new ArrayDeque<>(systemOf.keySet());
        while (!frontier.isEmpty()) {
            int site = frontier.remove();
            List<Integer> system = requireNonNull(systemOf.get(site));
            for (int next : linked.get(site)) {
                if (systemOf.putIfAbsent(next, system) == null) {
                    system.add(next);
                    frontier.add(next);
                }
            }
        }
    }
}
