package org.kith.storage.association.errand;

import org.kith.overlay.wire.Codec;

/**
 * A kind of work that one peer does for another. Unlike a call it may take long, have errands of its own, give an
 * answer of any size, and be stopped.
 *
 * @param id names it on the wire, for ever; above zero
 * @param once whether doing it twice would give a poorer answer, so that a repeat must get the first one
 */
public record Errand<Q, A>(int id, Codec<Q> question, Codec<A> answer, boolean once) {
    public static <Q, A> Errand<Q, A> of(int id, Class<Q> question, Class<A> answer) {
        return new Errand<>(id, Codec.of(question), Codec.of(answer), false);
    }

    public Errand<Q, A> onlyOnce() {
        return new Errand<>(id, question, answer, true);
    }
}
