package org.kith.overlay.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.link.OverlayKey;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Settings;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.state.Identity;
import org.kith.overlay.transport.Endpoint;
import org.kith.overlay.transport.Port;
import org.kith.overlay.transport.ZmqNetwork;

class ConversationTest {
    private final OverlayKey key = OverlayKey.generate();
    private final ZmqNetwork network = ZmqNetwork.tcp(key);
    private final OverlayNode node = new OverlayNode(
            network.open(Port.at(Endpoint.parse("127.0.0.1:0")), 0),
            new Identity("n", new Domain("urn:"), new Id(1, 1)),
            Settings.of(new Schemes().named(Schemes.DEFAULT)),
            new SplittableRandom(1));
    private final NodeClient client = new NodeClient(Endpoint.parse(node.peer().address()), key);
    private SessionServer server;

    private void serve(BiConsumer<Conversation, Progress> service) {
        server = new SessionServer(new TaskServer(node), service);
        network.await(node.found());
    }

    @AfterEach
    void stop() {
        client.close();
        server.close();
        node.close();
        network.close();
    }

    @Test
    void aServiceThatAnswersInTheMiddleOfAnUploadIsHeard() {
        serve((line, progress) -> line.send(line.receive()));
        try (ClientConversation line = client.line(Progress.NONE)) {
            for (byte i = 0; i < 10; i++) {
                line.send(new byte[] {i});
            }
            assertThat(line.receive()).containsExactly(0);
        }
    }

    @Test
    void messagesOfAnySizeComeBackWholeAndWithProgress() {
        int[] sizes = {0, 1, 256 << 10, 20_000_001};
        serve((line, progress) -> Arrays.stream(sizes).forEach(size -> {
            byte[] message = line.receive();
            progress.update("echoing", message.length, 0);
            line.send(message);
        }));
        var reported = new AtomicLong();
        try (ClientConversation line = client.line((stage, done, total) -> reported.set(done))) {
            for (int size : sizes) {
                byte[] message = new byte[size];
                new Random(size).nextBytes(message);
                line.send(message);
                assertThat(line.receive()).isEqualTo(message);
            }
        }
        assertThat(reported).hasValue(20_000_001);
    }

    @Test
    void aCallerThatIsInterruptedCancelsTheWorkAndCanCallAgain() throws Exception {
        Thread user = Thread.currentThread();
        var ending = new CompletableFuture<Throwable>();
        serve((line, progress) -> {
            if (line.receive().length > 0) {
                line.send(new byte[] {7});
                return;
            }
            user.interrupt();
            ending.complete(
                    Assertions.assertThrows(RuntimeException.class, () -> Futures.get(new CompletableFuture<>())));
        });
        try (ClientConversation line = client.line(Progress.NONE)) {
            assertThatThrownBy(() -> {
                        line.send(new byte[0]);
                        line.receive();
                    })
                    .isInstanceOf(CancellationException.class);
        }
        assertThat(ending.get(20, TimeUnit.SECONDS)).isInstanceOf(CancellationException.class);
        try (ClientConversation line = client.line(Progress.NONE)) {
            line.send(new byte[1]);
            assertThat(line.receive()).containsExactly(7);
        }
    }

    @Test
    void aNodeThatDiesInTheMiddleIsNamed() {
        serve((line, progress) -> {
            line.receive();
            node.close();
        });
        try (ClientConversation line = client.line(Progress.NONE)) {
            assertThatThrownBy(() -> {
                        line.send(new byte[1]);
                        line.receive();
                    })
                    .isInstanceOf(KithException.class)
                    .hasMessageContaining(Endpoint.show(node.peer().address()));
        }
    }
}
