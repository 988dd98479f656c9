package org.kith.overlay.rpc;

import org.kith.overlay.wire.Codec;

/**
 * A kind of work that one peer does for another. Unlike a call it may take long, have errands of its own, give an
 * answer of any size, and be stopped.
 *
 * @param id names it on the wire, for ever; above zero
 * @param once whether doing it twice would give a poorer answer, so that a repeat must get the first one
 */
public record RemoteTask<Q, A>(int id, Codec<Q> question, Codec<A> answer, boolean once) {
    public static <Q, A> RemoteTask<Q, A> of(int id, Class<Q> question, Class<A> answer) {
        return new RemoteTask<>(id, Codec.of(question), Codec.of(answer), false);
    }

    public RemoteTask<Q, A> onlyOnce() {
        return new RemoteTask<>(id, question, answer, true);
    }
}
