package org.kith.overlay.node;

import org.kith.overlay.Internal;
import org.kith.overlay.wire.Codec;

/**
 * A kind of question and its kind of answer. Handlers must tolerate repeats, as an unanswered question is asked again.
 *
 * @param id names it on the wire, for ever; those below {@value #FIRST_FREE_ID} are kept for Kith's own,
 *     which {@code docs/kith.proto} lists
 */
public record Service<Q, A>(
        int id, @Internal Codec<Q> question, @Internal Codec<A> answer) {
    public static final int FIRST_FREE_ID = 256;

    /** The question or the answer of a service that needs none. */
    public record Nothing() {}

    public static final Nothing NOTHING = new Nothing();

    /** One of Kith's own. */
    @Internal
    public static <Q, A> Service<Q, A> of(Registry.ServiceId id, Class<Q> question, Class<A> answer) {
        return of(id.number(), question, answer);
    }

    /** The two types are records of numbers, strings, enums, {@code ByteString}s, lists and such records. */
    public static <Q, A> Service<Q, A> of(int id, Class<Q> question, Class<A> answer) {
        return new Service<>(id, Codec.of(question), Codec.of(answer));
    }
}
