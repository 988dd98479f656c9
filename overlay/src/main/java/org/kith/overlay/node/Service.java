package org.kith.overlay.node;

import org.kith.overlay.wire.Codec;

/**
 * A kind of question and its kind of answer. Handlers must tolerate repeats, as an unanswered question is asked again.
 *
 * @param id names it on the wire, for ever; those below {@value #FIRST_FREE_ID} are the overlay's own
 */
public record Service<Q, A>(int id, Codec<Q> question, Codec<A> answer) {
    public static final int FIRST_FREE_ID = 16;

    /** The question or the answer of a service that needs none. */
    public record Nothing() {}

    public static final Nothing NOTHING = new Nothing();

    public static <Q, A> Service<Q, A> of(int id, Class<Q> question, Class<A> answer) {
        return new Service<>(id, Codec.of(question), Codec.of(answer));
    }
}
