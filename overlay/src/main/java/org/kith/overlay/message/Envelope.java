package org.kith.overlay.message;

import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.wire.Codec;

/**
 * One message on one link.
 *
 * @param to who it is meant for, since another node may have taken over the address; null for a first contact
 */
@Internal
public record Envelope(int version, Peer from, @Nullable Id to, Message message) {
    /** Changes only when nodes of the old and the new version cannot work together. */
    public static final int VERSION = 2;

    public static final Codec<Envelope> CODEC = Codec.of(Envelope.class);

    /** Room for a batch that holds a few terms of the greatest allowed size. */
    public static final int MAX_BYTES = 128 << 20;
}
