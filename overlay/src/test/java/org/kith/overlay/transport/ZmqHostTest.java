package org.kith.overlay.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.kith.overlay.Futures;
import org.kith.overlay.link.Channel;
import org.kith.overlay.link.Drop;
import org.kith.overlay.link.OverlayKey;
import org.kith.overlay.message.Envelope;
import org.kith.overlay.message.Message;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.wire.Codec;
import org.kith.overlay.wire.Payload;
import org.kith.overlay.wire.WireException;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

@Timeout(60)
class ZmqHostTest {
    private record Blob(ByteString bytes) {}

    private static final Codec<Blob> BLOB = Codec.of(Blob.class);
    private static final Port ANY = Port.at(Endpoint.parse("127.0.0.1:0"));

    private final ZmqNetwork network = ZmqNetwork.tcp(OverlayKey.generate());
    private final Host member = network.open(ANY, 0);
    private final Host node = network.open(ANY, 0);
    private final BlockingQueue<Message.Call> heard = new LinkedBlockingQueue<>();

    ZmqHostTest() {
        member.listen((envelope, bytes) -> {});
        node.listen((envelope, bytes) -> heard.add((Message.Call) envelope.message()));
    }

    @AfterEach
    void stop() {
        network.close();
    }

    private void send(int service, ByteString bytes) {
        var call = new Message.Call(1, service, Payload.of(BLOB, new Blob(bytes)));
        member.execute(() -> member.send(
                node.address(), new Envelope(Envelope.VERSION, new Peer(new Id(1, 1), member.address()), null, call)));
    }

    private void assertStillServes() throws InterruptedException {
        byte[] large = new byte[20 << 20];
        new Random(1).nextBytes(large);
        send(1, ByteString.copyFrom(large));
        assertThat(heard.take().question().open(BLOB).bytes()).isEqualTo(ByteString.copyFrom(large));
        assertThat(heard).isEmpty();
    }

    private ZMQ.Socket stranger(ZContext context) {
        ZMQ.Socket socket = context.createSocket(SocketType.DEALER);
        socket.setHandshakeIvl(ZmqNetwork.HANDSHAKE_MILLIS);
        socket.connect(node.address());
        return socket;
    }

    @Test
    void urgentWorkGoesBeforeAllThatHasNotBegun() throws InterruptedException {
        var begun = new CountDownLatch(1);
        var gate = new CompletableFuture<Boolean>();
        List<String> order = new ArrayList<>();
        var unused = node.work(() -> {
            begun.countDown();
            return gate.join();
        });
        begun.await();
        var all = List.of(
                node.work(() -> order.add("a")),
                node.work(() -> order.add("b")),
                node.urgentWork(() -> order.add("urgent")));
        gate.complete(true);

        Futures.get(Futures.all(all));
        assertThat(order).containsExactly("urgent", "a", "b");
    }

    @Test
    void aLargeMessageTravelsCompressedAndADamagedOneIsRefused() {
        var call = new Message.Call(1, 1, Payload.of(BLOB, new Blob(ByteString.copyFromUtf8("kith".repeat(100_000)))));
        var envelope = new Envelope(Envelope.VERSION, new Peer(new Id(1, 1), "a"), null, call);
        byte[] packed = envelope.pack();

        assertThat(packed).hasSize(envelope.packedSize()).hasSizeLessThan(1000);
        assertThat(Envelope.CODEC.encode(Envelope.unpack(packed))).isEqualTo(Envelope.CODEC.encode(envelope));
        assertThatThrownBy(() -> Envelope.unpack(Arrays.copyOf(packed, packed.length - 3)))
                .isInstanceOf(WireException.class);
    }

    @Test
    void noiseAndMessagesOfManyFramesAreCountedAndTheNodeServesOn() throws InterruptedException {
        try (var context = new ZContext()) {
            ZMQ.Socket stranger = stranger(context);
            for (int frame = 0; frame < 5000; frame++) {
                stranger.sendMore(new byte[100]);
            }
            stranger.send(new byte[] {'K', Envelope.VERSION, 1, 0});
            // The refusal of the last frame shows that all have been read.
            assertThat(stranger.recv()).hasSize(4);
        }
        assertStillServes();
        assertThat(network.drops().count(Drop.OVERSIZE)).isEqualTo(5000);
        assertThat(network.drops().count(Drop.DAMAGED)).isEqualTo(5000);
        assertThat(network.drops().count(Drop.KEY)).isEqualTo(1);
    }

    @Test
    void aFrameThatIsTooLargeEndsItsConnection() throws InterruptedException {
        try (var context = new ZContext()) {
            ZMQ.Socket stranger = stranger(context);
            var ended = new CountDownLatch(1);
            stranger.setEventHook(event -> ended.countDown(), ZMQ.EVENT_DISCONNECTED);
            stranger.send(new byte[Channel.FRAME_BYTES + 1]);
            assertThat(ended.await(30, TimeUnit.SECONDS)).isTrue();
        }
        assertStillServes();
        assertThat(network.drops().count(Drop.DAMAGED)).isZero();
    }

    @Test
    void aNodeWithTooMuchWorkDropsQuestionsButNotUpkeep() throws InterruptedException {
        var disk = new CountDownLatch(1);
        var done = new CountDownLatch(Backlog.MOST_TASKS);
        node.execute(() -> {
            for (int task = 0; task < Backlog.MOST_TASKS; task++) {
                Futures.detach(node.work(() -> Uninterruptibles.awaitUninterruptibly(disk, 30, TimeUnit.SECONDS))
                        .thenRun(done::countDown));
            }
        });
        send(16, ByteString.EMPTY);
        send(2, ByteString.EMPTY);
        assertThat(heard.take().service()).isEqualTo(2);
        assertThat(network.drops().count(Drop.OVERLOAD)).isEqualTo(1);
        disk.countDown();
        done.await();
        send(16, ByteString.EMPTY);
        assertThat(heard.take().service()).isEqualTo(16);
    }
}
