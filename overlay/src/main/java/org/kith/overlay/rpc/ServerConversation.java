package org.kith.overlay.rpc;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.rpc.Turn.Response;

/** A node's end of a line: two short queues between the caller's turns and the thread that serves it. */
final class ServerConversation implements Conversation, Progress {
    private static final int QUEUED = 4;

    /** How long a turn waits for room or for news, and so how often a caller hears of progress. */
    private static final long WAIT_MILLIS = 200;

    private final BlockingQueue<Piece> said = new ArrayBlockingQueue<>(QUEUED);
    private final BlockingQueue<Piece> replies = new ArrayBlockingQueue<>(QUEUED);
    private final AtomicReference<Response> progress = new AtomicReference<>(Response.NOTHING);
    private volatile boolean hungUp;
    private volatile boolean served;
    private @Nullable Thread server;

    void serve(BiConsumer<Conversation, Progress> service) {
        attach(Thread.currentThread());
        try {
            service.accept(this, this);
        } catch (CancellationException e) {
            hungUp = true;
        } finally {
            served = true;
            attach(null);
        }
    }

    private synchronized void attach(@Nullable Thread thread) {
        server = thread;
    }

    synchronized void hangUp() {
        hungUp = true;
        if (server != null) {
            server.interrupt();
        }
    }

    /** Takes a piece or gives one, and waits a moment if it must. What is said to a finished service is dropped. */
    Response answer(@Nullable Piece piece) {
        boolean over = served;
        if (piece != null) {
            return response(over || offer(said, piece), null);
        }
        Piece reply = poll(replies);
        if (reply == null && over) {
            throw new KithException("it has ended the command without an answer; see its log");
        }
        return response(false, reply);
    }

    private Response response(boolean taken, @Nullable Piece piece) {
        Response latest = requireNonNull(progress.getAndSet(Response.NOTHING));
        return new Response(taken, piece, latest.stage(), latest.done(), latest.total());
    }

    @Override
    public void update(String stage, long done, long total) {
        progress.set(new Response(false, null, stage, done, total));
    }

    @Override
    public void send(byte[] message) {
        Piece.cut(message, piece -> {
            do {
                requireCaller();
            } while (!offer(replies, piece));
        });
    }

    @Override
    public byte[] receive() {
        return Piece.join(() -> {
            Piece piece;
            do {
                requireCaller();
                piece = poll(said);
            } while (piece == null);
            return piece;
        });
    }

    private void requireCaller() {
        if (hungUp) {
            throw new CancellationException("cancelled");
        }
    }

    private static boolean offer(BlockingQueue<Piece> queue, Piece piece) {
        try {
            return queue.offer(piece, WAIT_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            throw new CancellationException("cancelled");
        }
    }

    private static @Nullable Piece poll(BlockingQueue<Piece> queue) {
        try {
            return queue.poll(WAIT_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            throw new CancellationException("cancelled");
        }
    }
}
