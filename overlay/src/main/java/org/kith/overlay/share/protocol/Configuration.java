package org.kith.overlay.share.protocol;

import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.Peer;

/** The acceptors of an epoch. The owner comes first, and the other replicas next. */
public record Configuration(List<Peer> members) {
    /** So that three nodes can crash at once, and the others still notice that all replicas of a key are gone. */
    private static final int ACCEPTORS = 7;

    public Configuration {
        if (members.isEmpty()) {
            throw new IllegalArgumentException("a configuration has no members");
        }
    }

    /** A node and its ring neighbours, left and right in turn, and then its bridges where the domain is too small. */
    public static Configuration around(Peer self, LeafSet leafSet, int replicas) {
        List<Peer> members = new ArrayList<>(List.of(self));
        Id id = self.id();
        addInTurn(leafSet.leaves().peers(), peer -> peer.id().position() - id.position(), members);
        addInTurn(leafSet.bridges().peers(), peer -> peer.id().domain() - id.domain(), members);
        int size = Math.min(members.size(), Math.max(ACCEPTORS, 2 * replicas - 1));
        return new Configuration(List.copyOf(members.subList(0, size)));
    }

    private static void addInTurn(List<Peer> peers, ToLongFunction<Peer> clockwise, List<Peer> members) {
        Deque<Peer> ring = peers.stream()
                .sorted(Comparator.comparingLong(peer -> clockwise.applyAsLong(peer) + Long.MIN_VALUE))
                .collect(Collectors.toCollection(ArrayDeque::new));
        for (boolean right = true; !ring.isEmpty(); right = !right) {
            members.add(right ? ring.removeFirst() : ring.removeLast());
        }
    }

    public Peer owner() {
        return members.get(0);
    }

    public List<Peer> first(int count) {
        return members.subList(0, Math.min(count, members.size()));
    }

    public boolean includes(Id id) {
        return members.stream().anyMatch(member -> member.id().equals(id));
    }

    /** Whether these are most members, or half of them with the lowest id. Any two quorums share a member. */
    public boolean hasQuorum(Set<Id> present) {
        int twice = 2 * count(present);
        return twice > members.size()
                || (twice == members.size() && present.contains(Collections.min(Lists.transform(members, Peer::id))));
    }

    public int count(Set<Id> present) {
        return (int)
                members.stream().filter(member -> present.contains(member.id())).count();
    }
}
