package org.kith.overlay.node;

import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Span;

/** A question for whoever owns some keys. Where several nodes share the span, each gets it with its own part. */
public record Question<Q>(Span span, Q content) {
    public static <Q> Question<Q> about(Id key, Q content) {
        return new Question<>(Span.of(key), content);
    }
}
