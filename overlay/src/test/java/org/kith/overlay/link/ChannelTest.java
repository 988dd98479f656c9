package org.kith.overlay.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.kith.overlay.message.Envelope;

class ChannelTest {
    private static final OverlayKey KEY = OverlayKey.generate();
    private static final byte[] SECRET = "the launch is on Tuesday".getBytes(ISO_8859_1);

    /** One end, with all that it has sent, taken and dropped. */
    private static final class End {
        final Deque<byte[]> unsent = new ArrayDeque<>();
        final List<byte[]> recorded = new ArrayList<>();
        final List<byte[]> messages = new ArrayList<>();
        final List<DroppedException> drops = new ArrayList<>();
        final Channel channel;

        End(@Nullable OverlayKey key, boolean dialler) {
            channel = new Channel(key, dialler, frame -> recorded.add(frame) && unsent.add(frame));
        }

        void take(byte[] frame) {
            try {
                byte[] message = channel.receive(frame);
                if (message != null) {
                    messages.add(message);
                }
            } catch (DroppedException e) {
                drops.add(e);
            }
        }

        void say(byte[] message, End to) {
            assertThat(channel.send(message)).isTrue();
            for (int round = 0; !unsent.isEmpty() || !to.unsent.isEmpty(); round++) {
                assertThat(round).as("the two ends answer each other for ever").isLessThan(5);
                while (!unsent.isEmpty()) {
                    to.take(unsent.remove());
                }
                while (!to.unsent.isEmpty()) {
                    take(to.unsent.remove());
                }
            }
        }

        List<Drop> reasons() {
            return drops.stream().map(DroppedException::reason).toList();
        }
    }

    private final End dialler = new End(KEY, true);
    private final End listener = new End(KEY, false);

    @Test
    void messagesOfAnySizeArriveWholeInBoundedFrames() {
        for (OverlayKey key : Arrays.asList(KEY, null)) {
            var from = new End(key, true);
            var to = new End(key, false);
            for (int size : new int[] {0, 1, 65_500, 65_501, 65_502, 131_002, 1_000_000}) {
                byte[] message = new byte[size];
                new Random(size).nextBytes(message);
                from.say(message, to);
                to.say(message, from);
                assertThat(to.messages.remove(0)).isEqualTo(message);
                assertThat(from.messages.remove(0)).isEqualTo(message);
            }
            assertThat(from.recorded).allMatch(frame -> frame.length <= Channel.FRAME_BYTES);
            assertThat(to.drops).isEmpty();
        }
    }

    @Test
    void theWireShowsNoContent() {
        dialler.say(SECRET, listener);
        listener.say(SECRET, dialler);
        assertThat(listener.messages).containsExactly(SECRET);
        assertThat(dialler.recorded).noneMatch(frame -> new String(frame, ISO_8859_1).contains("Tuesday"));
        assertThat(listener.recorded.get(1)).isNotEqualTo(dialler.recorded.get(1));
    }

    @Test
    void aRecordingIsTakenNeitherAgainNorElsewhereNorBackwards() {
        dialler.say(SECRET, listener);
        List<byte[]> recording = List.copyOf(dialler.recorded);

        recording.forEach(listener::take);
        assertThat(listener.messages).hasSize(1);
        assertThat(listener.reasons()).containsExactly(Drop.REPLAYED);

        var restarted = new End(KEY, false);
        recording.forEach(restarted::take);
        assertThat(restarted.messages).isEmpty();
        assertThat(restarted.reasons()).containsExactly(Drop.FORGED);

        recording.forEach(dialler::take);
        assertThat(dialler.messages).isEmpty();
    }

    @Test
    void aRepeatedWelcomeDoesNotStartTheCountAgain() {
        dialler.say(SECRET, listener);
        dialler.take(listener.recorded.get(0));
        dialler.say(SECRET, listener);
        assertThat(listener.messages).hasSize(2);
    }

    @Test
    void afterTheListenerRestartsOneMessageIsLostAndTheNextArrives() {
        dialler.say(SECRET, listener);
        var restarted = new End(KEY, false);
        dialler.say(new byte[1], restarted);
        dialler.say(SECRET, restarted);
        assertThat(restarted.messages).containsExactly(SECRET);
        assertThat(restarted.reasons()).containsExactly(Drop.STALE);
    }

    @Test
    void aDiallerLearnsWhyItIsRefused() {
        assertRefused(OverlayKey.generate(), KEY, "has another key");
        assertRefused(null, KEY, "needs a key");
        assertRefused(KEY, null, "runs without a key");
    }

    private static void assertRefused(@Nullable OverlayKey own, @Nullable OverlayKey theirs, String why) {
        var from = new End(own, true);
        var to = new End(theirs, false);
        from.say(SECRET, to);
        assertThat(to.messages).isEmpty();
        assertThat(to.reasons()).containsExactly(Drop.KEY);
        assertThat(from.drops.get(0)).hasMessageContaining(why);
    }

    @Test
    void anotherVersionIsNamedAndToldOnce() {
        listener.take(new byte[] {'K', 9, 1, 0});
        listener.take(new byte[] {'K', 9, 0, 0});
        assertThat(listener.drops).allMatch(drop -> drop.getMessage().contains("speaks version 9"));
        assertThat(listener.recorded).containsExactly(new byte[] {'K', Envelope.VERSION, 0, 0});
    }

    @Test
    void aPromiseOfTooMuchIsRefused() {
        byte[] frame = ByteBuffer.allocate(Channel.FRAME_BYTES)
                .put(new byte[] {'K', Envelope.VERSION, 1})
                .putInt(Envelope.MAX_BYTES + 1)
                .array();
        assertThatThrownBy(() -> new End(null, false).channel.receive(frame)).hasMessageContaining("over 128 MiB");
    }

    @Test
    void damagedFramesAreDroppedAndUnderAKeyNeverDelivered() {
        var random = new Random(1);
        for (int round = 0; round < 4000; round++) {
            OverlayKey key = round % 2 == 0 ? KEY : null;
            var from = new End(key, true);
            var to = new End(key, false);
            from.say(SECRET, to);
            assertThat(from.channel.send(new byte[round % 20 < 2 ? 70_000 : 9])).isTrue();
            byte[] whole = from.recorded.get(random.nextInt(from.recorded.size()));
            byte[] frame =
                    Arrays.copyOf(whole, random.nextInt(4) == 0 ? 1 + random.nextInt(whole.length) : whole.length);
            frame[random.nextInt(Math.min(frame.length, 60))] ^= (byte) (1 + random.nextInt(255));
            to.take(frame);
            from.take(frame);
            if (key != null) {
                assertThat(to.messages).as("round " + round).hasSize(1);
                assertThat(to.drops).as("round " + round).hasSize(1);
            }
            from.unsent.clear();
            from.say(SECRET, to);
            from.say(SECRET, to);
            assertThat(to.messages).as("round " + round).last().isEqualTo(SECRET);
            assertThat(to.messages).hasSizeGreaterThan(1);
        }
    }
}
