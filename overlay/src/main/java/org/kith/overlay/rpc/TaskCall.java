package org.kith.overlay.rpc;

import com.google.protobuf.ByteString;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.rpc.TaskMessages.Reply;
import org.kith.overlay.rpc.TaskMessages.Request;
import org.kith.overlay.wire.Payload;

/** The caller's state of one remote task: what to send next, and the pieces of the answer so far. It sends nothing itself. */
final class TaskCall<Q, A> {
    private final long id;
    private final RemoteTask<Q, A> kind;
    private @Nullable Payload unsent;
    private ByteString pieces = ByteString.EMPTY;

    TaskCall(long id, RemoteTask<Q, A> kind, Q question) {
        this.id = id;
        this.kind = kind;
        unsent = Payload.of(kind.question(), question);
    }

    /** Only the first carries the question. */
    Request nextRequest(boolean atOnce) {
        var request = new Request(id, kind.id(), unsent, pieces.size(), atOnce);
        unsent = null;
        return request;
    }

    /** The answer, if this reply completes it. */
    Optional<A> take(Reply reply) {
        pieces = pieces.concat(reply.piece());
        if (reply.usage() == null || pieces.size() < reply.total()) {
            return Optional.empty();
        }
        Payload whole = reply.whole();
        return Optional.of(
                whole != null ? whole.open(kind.answer()) : kind.answer().decode(pieces.toByteArray()));
    }
}
