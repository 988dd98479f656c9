package org.kith.overlay.ring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LeafSetTest {
    private static Peer peer(long domain, long position) {
        return new Peer(new Id(domain, position), domain + "/" + position);
    }

    @Test
    void leavesWrapRoundTheDomainAndBridgesReachTheNextDomains() {
        List<Peer> all = new ArrayList<>();
        for (long domain = 0; domain < 70; domain += 10) {
            for (long position = 0; position < 120; position += 10) {
                all.add(peer(domain, position));
            }
        }
        LeafSet leafSet = LeafSet.of(new Id(30, 12), all);
        assertThat(leafSet.leaves().peers())
                .extracting(peer -> peer.id().position())
                .containsExactly(0L, 10L, 20L, 30L, 40L, 50L, 100L, 110L);
        assertThat(leafSet.bridges().peers())
                .containsExactly(peer(10, 10), peer(20, 10), peer(20, 20), peer(40, 10), peer(40, 20), peer(50, 10));
        assertThat(leafSet.cell()).isEqualTo(new Cell(new Arc(25, 34), new Arc(11, 15)));
    }

    @Test
    void theOrderOfMeetingsDoesNotMatter() {
        Random random = new Random(1);
        for (int round = 0; round < 500; round++) {
            long[] domains = random.longs(1 + random.nextInt(12)).toArray();
            List<Peer> peers = Stream.generate(() -> peer(domains[random.nextInt(domains.length)], random.nextLong()))
                    .limit(random.nextInt(60))
                    .toList();
            Id self = new Id(domains[0], random.nextLong());
            LeafSet oneByOne = LeafSet.of(self, List.of());
            for (Peer peer : peers) {
                oneByOne = oneByOne.with(List.of(peer));
            }
            assertThat(oneByOne.peers()).isEqualTo(LeafSet.of(self, peers).peers());
        }
    }

    @Test
    void aKnownNodeTakesItsNewAddress() {
        List<Peer> peers = LongStream.range(0, 40).mapToObj(i -> peer(i % 8, i)).toList();
        LeafSet leafSet = LeafSet.of(new Id(0, 20), peers);
        for (Peer old : leafSet.peers()) {
            Peer moved = new Peer(old.id(), "elsewhere");
            assertThat(leafSet.with(List.of(moved)).peers()).contains(moved).doesNotContain(old);
        }
    }
}
