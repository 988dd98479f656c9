package org.kith.testbed.launch;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.kith.overlay.ring.Domain;
import org.kith.storage.index.Placement;
import org.kith.storage.read.Documents;
import org.kith.storage.read.Part;
import org.kith.testbed.Member;

/** The files that a testbed is launched with, cut as {@code Spread#FILE} cuts them, and where their triples will go. */
public final class FirstLoad {
    private final Multiset<Domain> weights = HashMultiset.create();

    /** For each part, the domain that gets most of it. */
    private final List<Optional<Domain>> majors = new ArrayList<>();

    public FirstLoad(Documents documents, int nodes, Placement placement) {
        for (Part part : documents.byFile(Math.min(documents.files(), nodes))) {
            Multiset<Domain> own = placement.weigh(part);
            weights.addAll(own);
            majors.add(Placement.largestFirst(own).stream().findFirst());
        }
    }

    public Multiset<Domain> weights() {
        return weights;
    }

    /** Picks a different node for each part: one in the part's major cluster, while any is left. */
    public List<Member> owners(List<Member> members) {
        ListMultimap<Domain, Member> free =
                MultimapBuilder.linkedHashKeys().linkedListValues().build();
        members.forEach(member -> free.put(member.domain(), member));
        List<Optional<Member>> matched = majors.stream()
                .map(major -> major.filter(free::containsKey)
                        .map(cluster -> free.get(cluster).remove(0)))
                .toList();
        Iterator<Member> others = free.values().iterator();
        return matched.stream().map(member -> member.orElseGet(others::next)).toList();
    }
}
