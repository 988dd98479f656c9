package org.kith.storage.association.baseline.superpeer;

import com.google.common.collect.Lists;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.kith.storage.association.baseline.superpeer.SuperPeerLocator.GroupKey;
import org.kith.storage.association.directory.BaseRecord;
import org.kith.storage.association.graph.Distances;

/** The plan graph at the level of super-peers, for one epoch of the directory. Immutable. */
final class UpperPlanGraph {
    /** One group: its members, its upper borders as they are numbered here, and its links between those. */
    record Part(GroupKey groupKey, Set<Long> members, IntList borders, BorderLinks links) {}

    final long epoch;
    final long token;
    final List<Part> parts = new ArrayList<>();
    final List<String> names;
    final PlanGraph graph;

    /** The outlines are in the order of the groups. */
    UpperPlanGraph(
            long epoch, long token, Map<GroupKey, List<BaseRecord>> groups, List<LowerPlanGraph.Outline> outlines) {
        this.epoch = epoch;
        this.token = token;
        Map<String, Integer> numbers = new LinkedHashMap<>();
        groups.forEach((groupKey, members) -> {
            LowerPlanGraph.Outline outline = outlines.get(parts.size());
            int[] here = outline.upperBorders().stream()
                    .mapToInt(name -> numbers.computeIfAbsent(name, unseen -> numbers.size()))
                    .toArray();
            BorderLinks own = outline.links();
            long[] links = IntStream.range(0, own.size())
                    .mapToLong(link -> BorderLinks.link(here[own.a(link)], here[own.b(link)], own.distance(link)))
                    .toArray();
            parts.add(new Part(
                    groupKey,
                    Set.copyOf(Lists.transform(members, BaseRecord::id)),
                    IntList.of(here),
                    new BorderLinks(links)));
        });
        names = List.copyOf(numbers.keySet());
        graph = new PlanGraph(names.size(), Lists.transform(parts, Part::links));
    }

    /** How far an end is from each upper border, from where each group has found it. */
    Distances distances(List<LowerPlanGraph.Side> sides, int k) {
        Distances distances = graph.distances(k);
        for (int i = 0; i < parts.size(); i++) {
            IntList borders = parts.get(i).borders;
            sides.get(i).upper().forEach((border, distance) -> distances.seed(borders.getInt(border), distance));
        }
        return distances.spread();
    }
}
