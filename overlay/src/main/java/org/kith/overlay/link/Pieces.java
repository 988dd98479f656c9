package org.kith.overlay.link;

import com.google.common.primitives.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.message.Envelope;

/** Cuts a message into pieces, and joins those of one connection. Memory is taken as bytes come, not as they are promised. */
final class Pieces {
    /** The message's length, and where in it the piece starts. */
    static final int OVERHEAD = 2 * Integer.BYTES;

    private @Nullable List<byte[]> parts;
    private int length;
    private int held;

    /** Stops at the first piece that is not taken. */
    static boolean cut(byte[] message, int room, Predicate<ByteBuffer> pieces) {
        int from = 0;
        do {
            int size = Math.min(room - OVERHEAD, message.length - from);
            ByteBuffer piece =
                    ByteBuffer.allocate(OVERHEAD + size).putInt(message.length).putInt(from);
            if (!pieces.test(piece.put(message, from, size).flip())) {
                return false;
            }
            from += size;
        } while (from < message.length);
        return true;
    }

    /** The message, once this is its last piece. A first piece ends any message whose rest was never sent. */
    byte @Nullable [] join(ByteBuffer piece) throws DroppedException {
        if (piece.remaining() < OVERHEAD) {
            throw new DroppedException(Drop.DAMAGED, "sent a frame that is cut short");
        }
        int total = piece.getInt();
        int from = piece.getInt();
        if (from == 0) {
            discard();
            length = total;
        }
        if (total > Envelope.MAX_BYTES) {
            discard();
            throw new DroppedException(Drop.OVERSIZE, "sent a message of over " + (Envelope.MAX_BYTES >> 20) + " MiB");
        }
        // Only a last piece may be small, or the list could outgrow the bytes in it.
        boolean last = piece.remaining() == total - from;
        if (total != length
                || from != held
                || piece.remaining() > total - from
                || (!last && piece.remaining() < Channel.FRAME_BYTES / 2)) {
            discard();
            throw new DroppedException(Drop.DAMAGED, "sent a piece that fits no message");
        }
        byte[] bytes = new byte[piece.remaining()];
        piece.get(bytes);
        if (last && from == 0) {
            return bytes;
        }
        List<byte[]> all = parts == null ? new ArrayList<>() : parts;
        all.add(bytes);
        parts = all;
        held += bytes.length;
        if (!last) {
            return null;
        }
        discard();
        return Bytes.concat(all.toArray(byte[][]::new));
    }

    int held() {
        return held;
    }

    void discard() {
        parts = null;
        held = 0;
    }
}
