package org.kith.overlay.link;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * AES-256-GCM for one connection. Each direction has a key of its own, which follows from a random number of either end,
 * so a recorded frame opens nowhere else and never again. A frame's count is its nonce, and must rise.
 */
@SuppressWarnings("ByteBufferBackingArray") // A frame is a whole array of its own.
final class Seal {
    private static final int TAG_BYTES = 16;
    private static final int NONCE_BYTES = 12;
    static final int OVERHEAD = Long.BYTES + TAG_BYTES;

    /** A cipher is far larger than a key, and a node has thousands of connections. */
    private static final ThreadLocal<Cipher> CIPHER = ThreadLocal.withInitial(() -> {
        try {
            return Cipher.getInstance("AES/GCM/NoPadding");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has AES-GCM", e);
        }
    });

    private final SecretKeySpec outgoing;
    private final SecretKeySpec incoming;
    private long sent;
    private long received;

    Seal(OverlayKey key, boolean dialler, byte[] hello, byte[] welcome) {
        var forth = new SecretKeySpec(key.derive("from the dialler", hello, welcome), "AES");
        var back = new SecretKeySpec(key.derive("to the dialler", hello, welcome), "AES");
        outgoing = dialler ? forth : back;
        incoming = dialler ? back : forth;
    }

    /** Adds the count and the sealed content to a frame's header, which the seal also covers. */
    void close(ByteBuffer content, ByteBuffer frame) {
        frame.putLong(++sent);
        try {
            cipher(Cipher.ENCRYPT_MODE, outgoing, sent, frame).doFinal(content, frame);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    /** @param frame stands after its header */
    ByteBuffer open(ByteBuffer frame) throws DroppedException {
        if (frame.remaining() < OVERHEAD) {
            throw new DroppedException(Drop.DAMAGED, "sent a frame that is cut short");
        }
        long count = frame.getLong();
        byte[] content;
        try {
            content = cipher(Cipher.DECRYPT_MODE, incoming, count, frame)
                    .doFinal(frame.array(), frame.position(), frame.remaining());
        } catch (AEADBadTagException e) {
            throw new DroppedException(Drop.FORGED, "sent a frame whose seal is false");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
        if (count <= received) {
            throw new DroppedException(Drop.REPLAYED, "sent a frame again");
        }
        received = count;
        return ByteBuffer.wrap(content);
    }

    private static Cipher cipher(int mode, SecretKeySpec key, long count, ByteBuffer frame)
            throws GeneralSecurityException {
        Cipher cipher = CIPHER.get();
        byte[] nonce = ByteBuffer.allocate(NONCE_BYTES).putLong(count).array();
        cipher.init(mode, key, new GCMParameterSpec(Byte.SIZE * TAG_BYTES, nonce));
        cipher.updateAAD(frame.array(), 0, frame.position());
        return cipher;
    }
}
