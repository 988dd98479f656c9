package org.kith.overlay.message;

import org.kith.overlay.Internal;
import org.kith.overlay.ring.Span;
import org.kith.overlay.wire.Payload;

/**
 * A question or an answer about a span of keys.
 *
 * @param index which of the request's questions it is, or is a part of
 */
@Internal
public record Item(int index, Span span, Payload payload) {}
