package org.kith.storage;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kith.overlay.Internal;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.ring.Cell;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.Peer;

/**
 * Checks rings and replicas against a list of all nodes that are up. It is for checkers, since no node has that list.
 *
 * @param fingerprints gives a node's {@linkplain Share#fingerprint hash} of some keys' records
 */
@Internal
public record Audit(List<View> nodes, BiFunction<Peer, Cell, Long> fingerprints) {
    /**
     * What one node says of itself.
     *
     * @param trouble why it does not answer for all its keys, or empty
     * @param replicas the nodes that hold its keys, itself first
     * @param wanted how many those should be
     */
    public record View(String name, Peer self, List<Peer> leafSet, String trouble, List<Peer> replicas, int wanted) {
        /** Of a node's routes alone. */
        public static View of(String name, OverlayNode node) {
            return new View(name, node.peer(), node.routes().leafSet().peers(), "", List.of(), 0);
        }

        public static CompletableFuture<View> of(String name, RdfPeer peer) {
            OverlayNode node = peer.node();
            return peer.share()
                    .standing()
                    .thenApply(standing -> new View(
                            name,
                            node.peer(),
                            node.routes().leafSet().peers(),
                            standing.trouble()
                                    .map(trouble -> trouble.describe(name))
                                    .orElse(""),
                            standing.replicas(),
                            node.settings().replicas()));
        }
    }

    public List<String> faults() {
        Map<Peer, View> up = Maps.uniqueIndex(nodes, View::self);
        return Stream.concat(
                        ringFaults(nodes).stream(), nodes.stream().flatMap(node -> replicaFault(node, up).stream()))
                .toList();
    }

    /** Each node must know its four true neighbours on either side, the domains next to its own, and nobody dead. */
    public static List<String> ringFaults(List<View> nodes) {
        NavigableMap<Long, List<Peer>> rings = new TreeMap<>();
        nodes.stream()
                .map(View::self)
                .sorted(Comparator.comparing(Peer::id))
                .forEach(peer -> rings.computeIfAbsent(peer.id().domain(), domain -> new ArrayList<>())
                        .add(peer));
        Set<Peer> alive = ImmutableSet.copyOf(Iterables.concat(rings.values()));
        List<String> faults = new ArrayList<>();
        for (View node : nodes) {
            long domain = node.self.id().domain();
            long next = requireNonNullElse(rings.higherKey(domain), rings.firstKey());
            long previous = requireNonNullElse(rings.lowerKey(domain), rings.lastKey());
            Set<Long> known = new HashSet<>(Set.of(domain));
            node.leafSet.forEach(peer -> known.add(peer.id().domain()));
            if (!alive.containsAll(node.leafSet)) {
                faults.add("node " + node.name + " counts on a neighbour that is down");
            } else if (!node.leafSet.containsAll(around(node.self, requireNonNull(rings.get(domain))))) {
                faults.add("node " + node.name + " does not know all its neighbours on its ring");
            } else if (!known.contains(next) || !known.contains(previous)) {
                faults.add("node " + node.name + " does not know the domains next to its own");
            }
        }
        return faults;
    }

    private static List<Peer> around(Peer self, List<Peer> ring) {
        int at = Collections.binarySearch(ring, self, Comparator.comparing(Peer::id));
        return IntStream.rangeClosed(-LeafSet.SIDE, LeafSet.SIDE)
                .mapToObj(step -> ring.get(Math.floorMod(at + step, ring.size())))
                .filter(peer -> !peer.equals(self))
                .toList();
    }

    private Optional<String> replicaFault(View node, Map<Peer, View> up) {
        if (!node.trouble.isEmpty()) {
            return Optional.of(node.trouble);
        }
        List<Peer> holders = node.replicas.stream().filter(up::containsKey).toList();
        // A node whose domain is small has only its bridges to spill onto.
        int wanted = Math.min(node.wanted, 1 + node.leafSet.size());
        if (holders.size() < wanted) {
            return Optional.of(
                    "the keys of node " + node.name + " have " + holders.size() + " of " + wanted + " replicas");
        }
        Cell cell = LeafSet.of(node.self.id(), node.leafSet).cell();
        boolean differ = holders.stream()
                        .map(holder -> fingerprints.apply(holder, cell))
                        .distinct()
                        .count()
                > 1;
        return differ ? Optional.of("the replicas of the keys of node " + node.name + " differ") : Optional.empty();
    }
}
