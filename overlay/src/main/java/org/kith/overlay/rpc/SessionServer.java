package org.kith.overlay.rpc;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.rpc.Turn.Response;
import org.kith.overlay.transport.Host;

/** Takes lines for a node on a real network, and serves each on a thread of its own. Made before the node starts. */
public final class SessionServer implements AutoCloseable {
    private static final int MOST_LINES = 32;

    /** A line takes one to serve it and one for its turn. The rest are for those that are still ending. */
    private static final int MOST_THREADS = 4 * MOST_LINES;

    /** A caller that has missed every turn for this long has been killed or cut off. */
    private static final Duration SILENCE = ClientConversation.HEARTBEAT.multipliedBy(10);

    private static final Duration CLOSING = Duration.ofSeconds(5);

    private final Host host;
    private final BiConsumer<Conversation, Progress> service;
    private final Map<Long, ServerConversation> lines = new ConcurrentHashMap<>();
    private final Set<Long> heard = new HashSet<>();
    private final ExecutorService threads = new ThreadPoolExecutor(
            0,
            MOST_THREADS,
            1,
            TimeUnit.MINUTES,
            new SynchronousQueue<>(),
            new ThreadFactoryBuilder()
                    .setNameFormat("kith-line-%d")
                    .setDaemon(true)
                    .build(),
            (task, pool) -> {
                throw new KithException("it is busy or shutting down; try again later");
            });

    /** @param service may block, and is interrupted when its caller goes; the caller sees the progress that it reports */
    public SessionServer(OverlayNode node, BiConsumer<Conversation, Progress> service) {
        this.host = node.host();
        this.service = service;
        node.serve(Turn.SERVICE, (caller, turn) -> answer(turn));
        host.execute(this::dropSilent);
    }

    private CompletableFuture<Response> answer(Turn turn) {
        if (threads.isShutdown()) {
            throw new KithException("it is shutting down");
        }
        ServerConversation line = turn.move() == Turn.Move.OPEN ? open(turn.line()) : lines.get(turn.line());
        if (line == null) {
            throw new KithException("it has dropped the command, since it was restarted or heard nothing for "
                    + SILENCE.toSeconds() + " s; give it again");
        }
        heard.add(turn.line());
        if (turn.move() == Turn.Move.SAY || turn.move() == Turn.Move.LISTEN) {
            return CompletableFuture.supplyAsync(() -> line.answer(turn.piece()), threads)
                    .whenCompleteAsync((response, failure) -> {}, host::execute);
        }
        if (turn.move() == Turn.Move.HANG_UP) {
            drop(turn.line());
        }
        return completedFuture(Response.NOTHING);
    }

    private ServerConversation open(long id) {
        if (lines.size() >= MOST_LINES) {
            throw new KithException("it is busy with " + MOST_LINES + " commands; try again later");
        }
        var line = new ServerConversation();
        if (lines.putIfAbsent(id, line) != null) {
            throw new KithException("the line is open already");
        }
        Futures.detach(CompletableFuture.runAsync(() -> line.serve(service), threads));
        return line;
    }

    private void dropSilent() {
        lines.keySet().stream().filter(id -> !heard.contains(id)).toList().forEach(this::drop);
        heard.clear();
        host.schedule(SILENCE.toNanos(), this::dropSilent);
    }

    private void drop(long id) {
        ServerConversation line = lines.remove(id);
        if (line != null) {
            line.hangUp();
        }
    }

    /** Cancels what is being served, and gives it a moment to end. */
    @Override
    public void close() {
        threads.shutdown();
        lines.keySet().forEach(this::drop);
        var unused = Uninterruptibles.awaitTerminationUninterruptibly(threads, CLOSING);
    }
}
