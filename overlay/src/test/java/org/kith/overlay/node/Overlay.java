package org.kith.overlay.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.kith.overlay.Meter;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.routing.RoutingScheme;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.state.Identity;
import org.kith.overlay.transport.LinkDelay;
import org.kith.overlay.transport.Network;
import org.kith.overlay.transport.SimNetwork;

/** A small overlay for tests, and the checker that may look at all of it. */
final class Overlay implements AutoCloseable {
    /** From 1 to 20 ms, the same both ways. */
    static final LinkDelay UNEVEN = (from, to) -> 1_000_000L * (1 + (from * 31L + to * 31L + (long) from * to) % 20);

    final Network network;
    final List<OverlayNode> nodes = new ArrayList<>();
    final Random random;
    Consumer<OverlayNode> services = node -> {};
    private final Settings settings;
    private int made;

    Overlay(Network network, Settings settings, long seed) {
        this.network = network;
        this.settings = settings;
        random = new Random(seed);
    }

    static Overlay simulated(String scheme, long seed) {
        return new Overlay(new SimNetwork(UNEVEN, true), Settings.of(new Schemes().named(scheme)), seed);
    }

    /** Grows in waves, since one join after another would leave time for much idle upkeep. */
    static Overlay settled(RoutingScheme scheme, int nodes, int domains) {
        Overlay overlay = new Overlay(new SimNetwork(UNEVEN, false), Settings.of(scheme), 1);
        while (overlay.nodes.size() < nodes) {
            int wave = Math.min(nodes - overlay.nodes.size(), 1 + overlay.nodes.size() / 8);
            overlay.grow(wave, domains, wave);
        }
        return overlay.refresh();
    }

    double meanHops() {
        return IntStream.range(0, 500)
                .map(i -> route(any(), any().peer().id()).steps().size())
                .average()
                .orElseThrow();
    }

    OverlayNode make(int domain) {
        Domain named = new Domain("http://d" + domain + ".example");
        Identity identity =
                new Identity("n" + made, named, new Id(settings.scheme().ring(named), random.nextLong()));
        OverlayNode node =
                new OverlayNode(network.open(made++), identity, settings, new SplittableRandom(random.nextLong()));
        services.accept(node);
        return node;
    }

    /** Adds nodes in random domains, so many at a time, each through a random member. */
    Overlay grow(int count, int domains, int atOnce) {
        for (int left = count; left > 0; ) {
            List<OverlayNode> wave = new ArrayList<>();
            List<CompletableFuture<?>> joins = new ArrayList<>();
            for (int i = Math.min(left, nodes.isEmpty() ? 1 : atOnce); i > 0; i--, left--) {
                OverlayNode node = make(random.nextInt(domains));
                joins.add(
                        nodes.isEmpty()
                                ? node.found()
                                : node.join(List.of(any().peer().address())));
                wave.add(node);
            }
            joins.forEach(network::await);
            nodes.addAll(wave);
        }
        return this;
    }

    Overlay refresh() {
        nodes.stream().map(OverlayNode::refresh).toList().forEach(network::await);
        return this;
    }

    void runFor(Duration time) {
        ((SimNetwork) network).runFor(time);
    }

    OverlayNode any() {
        return nodes.get(random.nextInt(nodes.size()));
    }

    /** A key in a populated domain or, as often, in one that has no nodes. */
    Id randomKey() {
        return new Id(random.nextBoolean() ? any().peer().id().domain() : random.nextLong(), random.nextLong());
    }

    /** The definition of ownership, written without the code under test. */
    Peer owner(Id key) {
        Comparator<Peer> byDomain = Comparator.comparing(peer -> away(peer.id().domain(), key.domain()));
        return nodes.stream()
                .map(OverlayNode::peer)
                .min(byDomain.thenComparing(peer -> away(peer.id().position(), key.position())))
                .orElseThrow();
    }

    private static BigInteger away(long a, long b) {
        BigInteger straight =
                BigInteger.valueOf(a).subtract(BigInteger.valueOf(b)).abs();
        return straight.min(BigInteger.ONE.shiftLeft(64).subtract(straight));
    }

    Route route(OverlayNode from, Id key) {
        return network.await(from.route(key, new Meter()));
    }

    void assertKeysReachTheirOwners() {
        for (int i = 0; i < 200; i++) {
            Id key = randomKey();
            assertThat(route(any(), key).owner()).as("owner of %s", key).isEqualTo(owner(key));
        }
    }

    void assertLeafSetsAreRight() {
        List<Peer> all = nodes.stream().map(OverlayNode::peer).toList();
        for (OverlayNode node : nodes) {
            LeafSet right = LeafSet.of(node.peer().id(), all);
            assertThat(node.routes().leafSet().leaves().peers())
                    .isEqualTo(right.leaves().peers());
            assertThat(node.routes().leafSet().cell()).isEqualTo(right.cell());
        }
    }

    @Override
    public void close() {
        nodes.forEach(OverlayNode::close);
        network.close();
    }
}
