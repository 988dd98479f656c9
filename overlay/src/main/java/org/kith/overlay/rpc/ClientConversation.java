package org.kith.overlay.rpc;

import com.google.protobuf.UnsafeByteOperations;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Progress;
import org.kith.overlay.rpc.SessionServer.Opening;
import org.kith.overlay.rpc.SessionServer.Said;
import org.kith.overlay.rpc.SessionServer.Turn;
import org.kith.overlay.rpc.TaskMessages.Reply;
import org.kith.overlay.rpc.TaskMessages.Request;
import org.kith.overlay.rpc.TaskMessages.Stage;

/** A client's end of a conversation. To close it cancels whatever the node still does for it. */
public final class ClientConversation implements Conversation, AutoCloseable {
    /** Keeps the conversation open while the client is busy, as with parsing a large file. */
    static final Duration HEARTBEAT = Duration.ofSeconds(3);

    private final NodeClient client;
    private final Progress progress;
    private final long id = new SecureRandom().nextLong();
    private final Future<?> heartbeat;
    private long turns;

    ClientConversation(NodeClient client, Progress progress) {
        this.client = client;
        this.progress = progress;
        var whole = new TaskCall<>(id, SessionServer.CONVERSE, new Opening(id));
        client.call(TaskMessages.SERVICE, whole.nextRequest(true));
        heartbeat = client.repeat(HEARTBEAT, TaskMessages.SERVICE, whole.nextRequest(true));
    }

    @Override
    public void send(byte[] message) {
        take(new Said(UnsafeByteOperations.unsafeWrap(message)));
    }

    @Override
    public byte[] receive() {
        return take(null).message().toByteArray();
    }

    private Said take(@Nullable Said said) {
        var turn = new TaskCall<>(id + ++turns, SessionServer.TURN, new Turn(id, said));
        Optional<Said> answer = Optional.empty();
        while (answer.isEmpty()) {
            Reply reply = client.call(TaskMessages.SERVICE, turn.nextRequest(false));
            Stage stage = reply.stage();
            if (stage != null) {
                progress.update(stage.name(), stage.done(), stage.total());
            }
            answer = turn.take(reply);
        }
        return answer.get();
    }

    @Override
    public void close() {
        heartbeat.cancel(false);
        client.tell(TaskMessages.SERVICE, Request.stop(id));
    }
}
