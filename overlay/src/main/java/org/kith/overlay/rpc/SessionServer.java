package org.kith.overlay.rpc;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.node.Registry.TaskId;
import org.kith.overlay.node.Service;
import org.kith.overlay.node.Service.Nothing;
import org.kith.overlay.transport.Host;
import org.kith.overlay.wire.Fixed;

/**
 * Serves the conversations of clients, each on a thread of its own. A conversation is one remote task, which lasts while
 * the client polls it, and each turn within it is another. For a node on a real network, and made before that starts.
 */
public final class SessionServer implements AutoCloseable {
    record Opening(@Fixed long conversation) {}

    record Said(ByteString message) {}

    /** The client says something or, without that, listens. */
    record Turn(@Fixed long conversation, @Nullable Said said) {}

    /** A client that has been silent for this long has been killed or cut off. */
    private static final Duration SILENCE = ClientConversation.HEARTBEAT.multipliedBy(10);

    static final RemoteTask<Opening, Nothing> CONVERSE =
            RemoteTask.of(TaskId.CONVERSATION, Opening.class, Nothing.class).withPatience(SILENCE);
    static final RemoteTask<Turn, Said> TURN =
            RemoteTask.of(TaskId.CONVERSATION_TURN, Turn.class, Said.class).withPatience(SILENCE);

    private static final int MOST_CONVERSATIONS = 32;
    private static final Duration CLOSING = Duration.ofSeconds(5);

    private final Host host;
    private final BiConsumer<Conversation, Progress> service;

    /** Until their threads have ended. */
    private final Map<Long, ServerConversation> open = new ConcurrentHashMap<>();

    private final ExecutorService threads = Executors.newCachedThreadPool(new ThreadFactoryBuilder()
            .setNameFormat("kith-session-%d")
            .setDaemon(true)
            .build());

    /** The service may block, and is interrupted when its client goes. The client sees the progress that it reports. */
    public SessionServer(TaskServer tasks, BiConsumer<Conversation, Progress> service) {
        this.host = tasks.host();
        this.service = service;
        tasks.offer(CONVERSE, this::converse);
        tasks.offer(TURN, this::turn);
    }

    private CompletableFuture<Nothing> converse(Job job, Opening opening) {
        if (threads.isShutdown()) {
            throw new KithException("it is shutting down");
        }
        if (open.size() >= MOST_CONVERSATIONS) {
            throw new KithException("it is busy with " + MOST_CONVERSATIONS + " commands; try again later");
        }
        var conversation = new ServerConversation();
        if (open.putIfAbsent(opening.conversation, conversation) != null) {
            throw new KithException("the conversation is open already");
        }
        job.whenStopped(conversation::stop);
        CompletableFuture<?> served = CompletableFuture.runAsync(() -> conversation.serve(service), threads);
        Futures.detach(served);
        return served.handleAsync(
                (done, failure) -> {
                    open.remove(opening.conversation);
                    conversation.stop();
                    return Service.NOTHING;
                },
                host::execute);
    }

    private CompletableFuture<Said> turn(Job job, Turn turn) {
        ServerConversation conversation = open.get(turn.conversation);
        if (conversation == null) {
            throw new KithException("it has dropped the command, since it was restarted or heard nothing for "
                    + SILENCE.toSeconds() + " s; give it again");
        }
        job.reportStages(conversation::takeStage);
        return conversation.offer(turn.said).whenCompleteAsync((said, failure) -> {}, host::execute);
    }

    /** Cancels what is being served, and gives it a moment to end. */
    @Override
    public void close() {
        threads.shutdown();
        open.values().forEach(ServerConversation::stop);
        var unused = Uninterruptibles.awaitTerminationUninterruptibly(threads, CLOSING);
    }
}
