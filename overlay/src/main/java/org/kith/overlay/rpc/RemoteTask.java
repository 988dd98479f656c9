package org.kith.overlay.rpc;

import java.time.Duration;
import org.kith.overlay.node.Registry.TaskId;
import org.kith.overlay.wire.Codec;

/**
 * A kind of work that a node does for a caller. Unlike a plain call it may take long, start tasks of its own, give an
 * answer of any size, and be stopped.
 *
 * @param once whether doing it twice would give a poorer answer, so that a repeated request must get the first one
 * @param patience how long the caller may be silent before the work is stopped, if that is more than a few timeouts
 */
public record RemoteTask<Q, A>(int id, Codec<Q> question, Codec<A> answer, boolean once, Duration patience) {
    public static <Q, A> RemoteTask<Q, A> of(TaskId id, Class<Q> question, Class<A> answer) {
        return new RemoteTask<>(id.number(), Codec.of(question), Codec.of(answer), false, Duration.ZERO);
    }

    public RemoteTask<Q, A> onlyOnce() {
        return new RemoteTask<>(id, question, answer, true, patience);
    }

    RemoteTask<Q, A> withPatience(Duration longer) {
        return new RemoteTask<>(id, question, answer, once, longer);
    }
}
