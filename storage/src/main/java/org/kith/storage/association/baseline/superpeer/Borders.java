package org.kith.storage.association.baseline.superpeer;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The disjoint borders of one group (super-peer paper, sections 4.2 and 4.4). A border is all the entities that the
 * same members and the same other groups have. Those that reach into other groups are parts of upper borders, each of
 * which is named after all its groups. Immutable.
 */
final class Borders {
    /** Members and other groups, by their numbers. */
    private record Holders(IntList members, IntList groups) {}

    private final List<Holders> borders = new ArrayList<>();
    private final Long2IntMap borderOf = new Long2IntOpenHashMap();
    private final List<String> memberNames;
    private final List<String> groupNames;
    private final List<String> upperNames;
    private final int[] upperOf;

    /** From the sorted fingerprints of each member's entities, and of each other group's, by their names. */
    Borders(String own, List<String> memberNames, List<long[]> members, Map<String, long[]> groups) {
        this.memberNames = memberNames;
        groupNames = List.copyOf(groups.keySet());
        Long2ObjectMap<Holders> holders = new Long2ObjectLinkedOpenHashMap<>();
        for (int member = 0; member < members.size(); member++) {
            for (long entity : members.get(member)) {
                holders.computeIfAbsent(entity, unseen -> new Holders(new IntArrayList(2), new IntArrayList(0)))
                        .members
                        .add(member);
            }
        }
        for (int group = 0; group < groupNames.size(); group++) {
            for (long entity : requireNonNull(groups.get(groupNames.get(group)))) {
                if (holders.containsKey(entity)) {
                    holders.get(entity).groups.add(group);
                }
            }
        }
        Map<Holders, Integer> numbers = new LinkedHashMap<>();
        holders.forEach((entity, who) -> {
            if (who.members.size() + who.groups.size() > 1) {
                borderOf.put((long) entity, (int) numbers.computeIfAbsent(who, unseen -> numbers.size()));
            }
        });
        borders.addAll(numbers.keySet());
        Map<String, Integer> upper = new LinkedHashMap<>();
        upperOf = borders.stream()
                .mapToInt(border -> border.groups.isEmpty()
                        ? BorderLinks.NO_BORDER
                        : upper.computeIfAbsent(
                                Stream.concat(Stream.of(own), groupsOf(border))
                                        .sorted()
                                        .collect(Collectors.joining("+")),
                                unseen -> upper.size()))
                .toArray();
        upperNames = List.copyOf(upper.keySet());
    }

    private Stream<String> groupsOf(Holders border) {
        return border.groups.intStream().mapToObj(groupNames::get);
    }

    int size() {
        return borders.size();
    }

    /** Tells a member with these entities which border each lies in. */
    GroupMember.Division of(long[] entities, long token, boolean sameAs) {
        long[] shared = Arrays.stream(entities).filter(borderOf::containsKey).toArray();
        return new GroupMember.Division(
                token, sameAs, shared, Arrays.stream(shared).map(borderOf::get).toArray());
    }

    /** Such as "n3+n7+http://xmlns.com". */
    String name(int border) {
        Holders who = borders.get(border);
        return Stream.concat(who.members.intStream().mapToObj(memberNames::get).sorted(), groupsOf(who))
                .collect(Collectors.joining("+"));
    }

    /** For each border, the number of its upper border here, or {@link BorderLinks#NO_BORDER}. */
    int[] upperOf() {
        return upperOf;
    }

    List<String> upperNames() {
        return upperNames;
    }
}
