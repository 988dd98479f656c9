package org.kith.storage.association.superpeer;

import com.google.common.collect.Lists;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.kith.storage.association.graph.Distances;
import org.kith.storage.association.roster.Card;
import org.kith.storage.association.superpeer.Seats.Seat;

/** The plan graph at the level of super-peers, for one epoch of the roster. Immutable. */
final class Atlas {
    /** One group: its members, its upper borders as they are numbered here, and its links between those. */
    record Part(Seat seat, Set<Long> members, IntList borders, Links links) {}

    final long epoch;
    final long token;
    final List<Part> parts = new ArrayList<>();
    final List<String> names;
    final PlanGraph graph;

    /** The outlines are in the order of the groups. */
    Atlas(long epoch, long token, Map<Seat, List<Card>> groups, List<Group.Outline> outlines) {
        this.epoch = epoch;
        this.token = token;
        Map<String, Integer> numbers = new LinkedHashMap<>();
        groups.forEach((seat, members) -> {
            Group.Outline outline = outlines.get(parts.size());
            int[] here = outline.upperBorders().stream()
                    .mapToInt(name -> numbers.computeIfAbsent(name, unseen -> numbers.size()))
                    .toArray();
            Links own = outline.links();
            long[] links = IntStream.range(0, own.size())
                    .mapToLong(link -> Links.link(here[own.a(link)], here[own.b(link)], own.distance(link)))
                    .toArray();
            parts.add(
                    new Part(seat, Set.copyOf(Lists.transform(members, Card::id)), IntList.of(here), new Links(links)));
        });
        names = List.copyOf(numbers.keySet());
        graph = new PlanGraph(names.size(), Lists.transform(parts, Part::links));
    }

    /** How far an end is from each upper border, from where each group has found it. */
    Distances distances(List<Group.Side> sides, int k) {
        Distances distances = graph.distances(k);
        for (int i = 0; i < parts.size(); i++) {
            IntList borders = parts.get(i).borders;
            sides.get(i).upper().forEach((border, distance) -> distances.seed(borders.getInt(border), distance));
        }
        return distances.spread();
    }
}
