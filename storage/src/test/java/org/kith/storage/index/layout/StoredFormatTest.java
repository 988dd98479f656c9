package org.kith.storage.index.layout;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Streams;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.sse.SSE;
import org.junit.jupiter.api.Test;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Settings;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.share.Share;
import org.kith.overlay.share.ShareStore;
import org.kith.overlay.state.Identity;
import org.kith.overlay.transport.LinkDelay;
import org.kith.overlay.transport.SimNetwork;
import org.kith.storage.index.Index;
import org.kith.storage.index.Placement;

/** Data folders hold these bytes. If this test fails, old folders no longer open whole: add a migration instead. */
class StoredFormatTest {
    @Test
    void oneQuadIsStoredAsTheseRecords() {
        try (SimNetwork network = new SimNetwork(LinkDelay.NONE, true)) {
            Domain domain = new Domain("http://a.example");
            Identity identity = new Identity("n0", domain, new Id(domain.hash(), 7));
            OverlayNode node = new OverlayNode(
                    network.open(0), identity, Settings.of(new Schemes().named("tuned")), new Random(1));
            Share share = new Share(node, ShareStore.open(null));
            Index index = new Index(node, share, Placement.host(), reader -> {});
            share.found();
            network.await(node.found());
            Quad quad = SSE.parseQuad("(<urn:g> <urn:s> <http://a.example/p> 'o')");
            index.publish(List.of(quad).iterator(), number -> true, new Meter(), count -> {});

            String stored = network.await(share.inspect(records -> Streams.stream(
                            records.between(new byte[] {0}, new byte[] {9}))
                    .map(record -> HexFormat.of().formatHex(record.getKey()) + "="
                            + HexFormat.of().formatHex(record.getValue()) + "\n")
                    .collect(Collectors.joining())));
            assertThat(stored).isEqualTo("""
                    00238fca7c8568bdb5238fca7c8568bdb5010000000000000007200575726e3a67=08011001
                    004cc28a33deef61a44cc28a33deef61a4010000000000000007687474703a2f2f612e6578616d706c65=08011001
                    0064d75b896df34f46393e05efeaaa88e7010000000000000007687474703a2f2f612e6578616d706c65=08011001
                    0078e51fd1dabe11b578e51fd1dabe11b5010000000000000007200575726e3a67=08011001
                    00a217df893444b5a4a217df893444b5a4010000000000000007687474703a2f2f612e6578616d706c65=08011001
                    00c19ec45496dde7d41c4c2bbb58ed83f2020000000000000007687474703a2f2f612e6578616d706c65=08011001
                    00caf46ee0ee82493ca0eac88588527d51030000000000000007687474703a2f2f612e6578616d706c65=08011001
                    00ce3a7527301365b5ce3a7527301365b5010000000000000007200575726e3a67=08011001
                    00f76d34de899a0da4f76d34de899a0da4010000000000000007687474703a2f2f612e6578616d706c65=08011001
                    01c19ec45496dde7d4393e05efeaaa88e7200575726e3a73210b612e6578616d706c652f7002016f200575726e3a670000000000000007=
                    02c19ec45496dde7d41c4c2bbb58ed83f2210b612e6578616d706c652f70200575726e3a7302016f200575726e3a670000000000000007=
                    03c19ec45496dde7d4a0eac88588527d5102016f210b612e6578616d706c652f70200575726e3a73200575726e3a670000000000000007=
                    """);
        }
    }

    @Test
    void bucketsHalveTheRingAgainAndAgain() {
        assertThat(IntStream.range(0, 4)
                        .mapToObj(bucket -> Keys.bucket(1, 5, bucket).position()))
                .containsExactly(5L, 5 + (2L << 62), 5 + (1L << 62), 5 + (3L << 62));
    }
}
