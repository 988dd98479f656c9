package org.kith.overlay.rpc;

import com.google.protobuf.ByteString;
import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.kith.overlay.KithException;
import org.kith.overlay.message.Envelope;

/** A part of a message. */
record Piece(ByteString bytes, boolean last) {
    private static final int BYTES = 256 << 10;

    static void cut(byte[] message, Consumer<Piece> pieces) {
        int from = 0;
        do {
            int length = Math.min(BYTES, message.length - from);
            pieces.accept(new Piece(ByteString.copyFrom(message, from, length), from + length == message.length));
            from += length;
        } while (from < message.length);
    }

    static byte[] join(Supplier<Piece> pieces) {
        var message = new ByteArrayOutputStream();
        Piece piece;
        do {
            piece = pieces.get();
            if (piece.bytes.size() > Envelope.MAX_BYTES - message.size()) {
                throw new KithException("a message is larger than the limit of " + (Envelope.MAX_BYTES >> 20) + " MiB");
            }
            message.writeBytes(piece.bytes.toByteArray());
        } while (!piece.last);
        return message.toByteArray();
    }
}
