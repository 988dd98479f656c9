package org.kith.overlay.rpc;

import java.security.SecureRandom;
import java.time.Duration;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Progress;
import org.kith.overlay.rpc.Turn.Move;
import org.kith.overlay.rpc.Turn.Response;

/** A caller's end of a line. To close it cancels whatever the node still does for it. */
public final class ClientConversation implements Conversation, AutoCloseable {
    /** Keeps the line open while the caller is busy, as with parsing a large file. */
    static final Duration HEARTBEAT = Duration.ofSeconds(3);

    private final NodeClient caller;
    private final Progress progress;
    private final long id = new SecureRandom().nextLong();
    private final Future<?> heartbeat;

    ClientConversation(NodeClient caller, Progress progress) {
        this.caller = caller;
        this.progress = progress;
        take(Move.OPEN, null);
        heartbeat = caller.repeat(HEARTBEAT, Turn.SERVICE, new Turn(id, Move.STAY, null));
    }

    @Override
    public void send(byte[] message) {
        Piece.cut(message, piece -> {
            boolean taken = false;
            while (!taken) {
                taken = take(Move.SAY, piece).taken();
            }
        });
    }

    @Override
    public byte[] receive() {
        return Piece.join(() -> {
            Piece piece = null;
            while (piece == null) {
                piece = take(Move.LISTEN, null).piece();
            }
            return piece;
        });
    }

    private Response take(Move move, @Nullable Piece piece) {
        Response response = caller.call(Turn.SERVICE, new Turn(id, move, piece));
        if (!response.stage().isEmpty()) {
            progress.update(response.stage(), response.done(), response.total());
        }
        return response;
    }

    @Override
    public void close() {
        heartbeat.cancel(false);
        caller.tell(Turn.SERVICE, new Turn(id, Move.HANG_UP, null));
    }
}
