package org.kith.overlay.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.kith.overlay.message.Envelope;
import org.kith.overlay.message.Item;
import org.kith.overlay.message.Message;
import org.kith.overlay.message.Step;
import org.kith.overlay.message.Trail;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Span;

class CodecTest {
    enum Colour {
        RED,
        GREEN
    }

    record Old(int number, String text) {}

    record Grown(
            int number,
            String text,
            List<Old> more,
            @Nullable Colour colour) {}

    private static Envelope envelope(Random random) {
        Peer peer = new Peer(new Id(random.nextLong(), random.nextLong()), "tcp://127.0.0.1:" + random.nextInt(9999));
        Payload payload = Payload.of(Codec.of(Old.class), new Old(random.nextInt(), "ü😀"));
        List<Item> items = List.of(new Item(random.nextInt(9), Span.whole(random.nextLong()), payload));
        Trail trail = Trail.start(true).then(new Step(peer, Step.Via.FAR_TABLE)).plus(1, 2, 300);
        List<Message> messages = List.of(
                new Message.Call(random.nextLong(), 3, payload),
                new Message.Return(7, null, "no"),
                new Message.Routed(8, 16, peer, items, trail, true, 3),
                new Message.Delivered(9, items, trail, null));
        return new Envelope(
                Envelope.VERSION, peer, random.nextBoolean() ? peer.id() : null, messages.get(random.nextInt(4)));
    }

    @Test
    void theBytesAreThoseOfProtocolBuffers() {
        assertThat(HexFormat.of().formatHex(Codec.of(Old.class).encode(new Old(150, "hi"))))
                .isEqualTo("08960112026869");
    }

    @Test
    void envelopesSurviveTheWireAtTheSizeThatTheSimulatorCounts() {
        Random random = new Random(1);
        for (int i = 0; i < 200; i++) {
            Envelope envelope = envelope(random);
            byte[] bytes = Envelope.CODEC.encode(envelope);
            Envelope decoded = Envelope.CODEC.decode(bytes);
            assertThat(bytes).hasSize(Envelope.CODEC.size(envelope)).isEqualTo(Envelope.CODEC.encode(decoded));
            assertThat(decoded.from()).isEqualTo(envelope.from());
            assertThat(decoded.to()).isEqualTo(envelope.to());
            assertThat(decoded.message().request()).isEqualTo(envelope.message().request());
        }
    }

    @Test
    void aRecordMayGrowAtItsEnd() {
        byte[] grown = Codec.of(Grown.class).encode(new Grown(1, "a", List.of(new Old(2, "b")), Colour.GREEN));
        assertThat(Codec.of(Old.class).decode(grown)).isEqualTo(new Old(1, "a"));
        byte[] old = Codec.of(Old.class).encode(new Old(1, "a"));
        assertThat(Codec.of(Grown.class).decode(old)).isEqualTo(new Grown(1, "a", List.of(), null));
    }

    @Test
    void damagedBytesGiveAnEnvelopeOrAWireExceptionAndNothingElse() {
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 20_000; i++) {
            byte[] whole = Envelope.CODEC.encode(envelope(random));
            byte[] bytes = i % 4 == 0 ? Arrays.copyOf(whole, 1 + random.nextInt(whole.length)) : whole;
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            try {
                assertThat(Envelope.CODEC.decode(bytes).message()).isNotNull();
            } catch (WireException expected) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(1000);
    }
}
