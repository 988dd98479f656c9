package org.kith.overlay.message;

import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.wire.Codec;
import org.kith.overlay.wire.Compressor;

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

    public static final int MAX_BYTES = Compressor.MOST_BYTES;

    /** Smaller messages are mostly hashes, which do not shrink. */
    public static final int COMPRESSED_FROM = 8 << 10;

    /** As it travels: encoded, and compressed if it is large. */
    public byte[] pack() {
        return Compressor.compress(CODEC.encode(this), COMPRESSED_FROM);
    }

    public int packedSize() {
        int size = CODEC.size(this);
        return size < COMPRESSED_FROM ? size : pack().length;
    }

    public static Envelope unpack(byte[] bytes) {
        return CODEC.decode(Compressor.expand(bytes));
    }
}
