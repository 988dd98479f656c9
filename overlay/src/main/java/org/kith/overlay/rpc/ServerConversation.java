package org.kith.overlay.rpc;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.rpc.SessionServer.Said;
import org.kith.overlay.rpc.TaskMessages.Stage;

/** A node's end of a conversation. The thread that serves it meets the client's turns here, one at a time. */
final class ServerConversation implements Conversation, Progress {
    /** A turn in which the client says something or, with null, listens. */
    private record Waiting(@Nullable Said said, CompletableFuture<Said> answer) {}

    private static final Said NOTHING = new Said(ByteString.EMPTY);

    private final BlockingQueue<Waiting> turns = new LinkedBlockingQueue<>(1);
    private final AtomicReference<@Nullable Stage> unreported = new AtomicReference<>();
    private volatile boolean stopped;
    private @Nullable Thread server;

    void serve(BiConsumer<Conversation, Progress> service) {
        attach(Thread.currentThread());
        try {
            service.accept(this, this);
        } catch (CancellationException clientHasGone) {
            // Nobody is left to tell.
        } finally {
            attach(null);
        }
    }

    private synchronized void attach(@Nullable Thread thread) {
        server = thread;
    }

    /** Interrupts the service, and fails a turn that it has not taken. */
    synchronized void stop() {
        stopped = true;
        if (server != null) {
            server.interrupt();
        }
        Waiting left = turns.poll();
        if (left != null) {
            left.answer.completeExceptionally(
                    new KithException("it has ended the command without an answer; see its log"));
        }
    }

    /** Completes, on the serving thread, when that has taken the turn. */
    CompletableFuture<Said> offer(@Nullable Said said) {
        var turn = new Waiting(said, new CompletableFuture<>());
        if (!turns.offer(turn)) {
            throw new KithException("the client has spoken out of turn");
        }
        return turn.answer;
    }

    @Nullable
    Stage takeStage() {
        return unreported.getAndSet(null);
    }

    @Override
    public void update(String stage, long done, long total) {
        unreported.set(new Stage(stage, done, total));
    }

    /** What the client still says is dropped, as when the service fails in the middle of an upload. */
    @Override
    public void send(byte[] message) {
        Waiting turn = nextTurn();
        for (; turn.said != null; turn = nextTurn()) {
            turn.answer.complete(NOTHING);
        }
        turn.answer.complete(new Said(UnsafeByteOperations.unsafeWrap(message)));
    }

    @Override
    public byte[] receive() {
        Waiting turn = nextTurn();
        if (turn.said == null) {
            var failure = new KithException("both ends of the conversation are listening");
            turn.answer.completeExceptionally(failure);
            throw failure;
        }
        turn.answer.complete(NOTHING);
        return turn.said.message().toByteArray();
    }

    private Waiting nextTurn() {
        try {
            if (!stopped) {
                return turns.take();
            }
        } catch (InterruptedException e) {
            stopped = true;
        }
        throw new CancellationException("cancelled");
    }
}
