package org.kith.overlay.link;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.message.Envelope;

/**
 * One end of a connection. It turns messages into frames and back, and knows no socket. For one thread at a time.
 *
 * <p>A frame starts with {@code K}, the protocol version and its kind. Under a key the dialler first says hello and the
 * listener welcomes it, each with a fresh random number and proof of the key; see {@link Seal}. No clock is trusted.
 */
@Internal
public final class Channel {
    /** The largest frame. It is all that a stranger can make a node set aside for one. */
    public static final int FRAME_BYTES = 64 << 10;

    private static final byte MAGIC = 'K';
    private static final int HEADER_BYTES = 3;
    private static final int RANDOM_BYTES = 16;
    private static final int PROOF_BYTES = 32;
    private static final int MOST_WAITING = 10_000;
    private static final long HELLO_AGAIN_NANOS = Duration.ofSeconds(1).toNanos();
    private static final byte[] NONE = {};

    /** A refusal must be kind 0 in every version, so that no two versions answer each other's for ever. */
    private enum Kind {
        REFUSAL,
        PLAIN,
        HELLO,
        WELCOME,
        SEALED
    }

    private static final List<Kind> KINDS = List.of(Kind.values());
    private static final List<Refusal> REFUSALS = List.of(Refusal.values());

    private final @Nullable OverlayKey key;
    private final boolean dialler;
    private final Predicate<byte[]> wire;
    private final Pieces pieces = new Pieces();
    private final List<byte[]> waiting = new ArrayList<>(0);
    private long waitingBytes;
    private byte[] hello = NONE;
    private byte[] welcome = NONE;
    private long helloSent;
    private @Nullable Seal seal;

    /**
     * @param key null to send and take everything in the clear
     * @param wire sends a frame, and says whether there was room for it
     */
    public Channel(@Nullable OverlayKey key, boolean dialler, Predicate<byte[]> wire) {
        this.key = key;
        this.dialler = dialler;
        this.wire = wire;
    }

    /** False if the message is dropped. Until the handshake is done, messages wait here. */
    public boolean send(byte[] message) {
        if (message.length > Envelope.MAX_BYTES) {
            return false;
        }
        if (key == null || seal != null) {
            return Pieces.cut(message, FRAME_BYTES - HEADER_BYTES - Seal.OVERHEAD, piece -> wire.test(wrap(piece)));
        }
        if (!dialler) {
            return false;
        }
        sayHello(key);
        if (waiting.size() >= MOST_WAITING || waitingBytes + message.length > Envelope.MAX_BYTES) {
            return false;
        }
        waitingBytes += message.length;
        return waiting.add(message);
    }

    @SuppressWarnings("ByteBufferBackingArray") // A frame is a whole array of its own.
    private byte[] wrap(ByteBuffer piece) {
        if (seal == null) {
            return frame(Kind.PLAIN, piece.remaining()).put(piece).array();
        }
        ByteBuffer frame = frame(Kind.SEALED, piece.remaining() + Seal.OVERHEAD);
        seal.close(piece, frame);
        return frame.array();
    }

    /** Repeated while messages wait, since the listener may have died with the first one. */
    private void sayHello(OverlayKey shared) {
        if (hello.length == 0) {
            hello = OverlayKey.random(RANDOM_BYTES);
        } else if (System.nanoTime() - helloSent < HELLO_AGAIN_NANOS) {
            return;
        }
        helloSent = System.nanoTime();
        say(Kind.HELLO, hello, shared.derive("hello", hello));
    }

    private void say(Kind kind, byte[] value, byte[] proof) {
        var unused = wire.test(
                frame(kind, value.length + proof.length).put(value).put(proof).array());
    }

    @SuppressWarnings("EnumOrdinal") // The order is the wire format.
    private static ByteBuffer frame(Kind kind, int size) {
        return ByteBuffer.allocate(HEADER_BYTES + size)
                .put(MAGIC)
                .put((byte) Envelope.VERSION)
                .put((byte) kind.ordinal());
    }

    /** Takes a frame, answers it if the handshake calls for that, and gives the message that it completes, if any. */
    public byte @Nullable [] receive(byte[] bytes) throws DroppedException {
        if (bytes.length <= HEADER_BYTES || bytes[0] != MAGIC) {
            throw damaged();
        }
        if (bytes[1] != Envelope.VERSION) {
            var other = new DroppedException(
                    Drop.VERSION,
                    "speaks version " + Byte.toUnsignedInt(bytes[1]) + " of Kith's protocol, and this is version "
                            + Envelope.VERSION + "; use the same release on both sides");
            throw bytes[2] == 0 ? other : refuse(Refusal.VERSION, other);
        }
        ByteBuffer frame = ByteBuffer.wrap(bytes).position(HEADER_BYTES);
        Kind kind = constant(KINDS, bytes[2]);
        if (kind == Kind.REFUSAL) {
            throw refused(constant(REFUSALS, frame.get()));
        }
        if (key == null) {
            if (kind != Kind.PLAIN) {
                throw refuse(Refusal.NO_KEY, new DroppedException(Drop.KEY, "has a key, and this node has none"));
            }
            return pieces.join(frame);
        }
        switch (kind) {
            case SEALED -> {
                return pieces.join(unseal(frame));
            }
            case HELLO -> takeHello(key, frame);
            case WELCOME -> takeWelcome(key, frame);
            default -> throw refuse(Refusal.KEY_NEEDED, new DroppedException(Drop.KEY, "has no key"));
        }
        return null;
    }

    private ByteBuffer unseal(ByteBuffer frame) throws DroppedException {
        if (seal == null) {
            throw refuse(Refusal.NO_SEAL, new DroppedException(Drop.STALE, "sealed a frame for another connection"));
        }
        try {
            return seal.open(frame);
        } catch (DroppedException e) {
            // The two ends may hold different seals, which only a new handshake mends.
            throw e.reason() == Drop.FORGED ? refuse(Refusal.NO_SEAL, e) : e;
        }
    }

    private void takeHello(OverlayKey shared, ByteBuffer frame) throws DroppedException {
        byte[] theirs = random(frame, !dialler);
        if (!proves(frame, shared.derive("hello", theirs))) {
            throw refuse(Refusal.OTHER_KEY, new DroppedException(Drop.KEY, "has another key"));
        }
        if (!Arrays.equals(theirs, hello)) {
            hello = theirs;
            welcome = OverlayKey.random(RANDOM_BYTES);
            seal = new Seal(shared, false, hello, welcome);
            pieces.discard();
        }
        say(Kind.WELCOME, welcome, shared.derive("welcome", hello, welcome));
    }

    private void takeWelcome(OverlayKey shared, ByteBuffer frame) throws DroppedException {
        byte[] theirs = random(frame, dialler);
        if (hello.length == 0 || !proves(frame, shared.derive("welcome", hello, theirs))) {
            throw new DroppedException(Drop.FORGED, "sent a welcome that answers no hello");
        }
        // A second one answers a repeated hello. To take it would use the nonces again.
        if (seal == null) {
            seal = new Seal(shared, true, hello, theirs);
            takeWaiting().forEach(this::send);
        }
    }

    private List<byte[]> takeWaiting() {
        List<byte[]> all = List.copyOf(waiting);
        waiting.clear();
        waitingBytes = 0;
        return all;
    }

    private static byte[] random(ByteBuffer frame, boolean expected) throws DroppedException {
        if (!expected || frame.remaining() != RANDOM_BYTES + PROOF_BYTES) {
            throw damaged();
        }
        byte[] random = new byte[RANDOM_BYTES];
        frame.get(random);
        return random;
    }

    private static boolean proves(ByteBuffer frame, byte[] proof) {
        byte[] given = new byte[PROOF_BYTES];
        frame.get(given);
        return MessageDigest.isEqual(given, proof);
    }

    private DroppedException refuse(Refusal refusal, DroppedException why) {
        if (!dialler) {
            say(Kind.REFUSAL, new byte[] {(byte) REFUSALS.indexOf(refusal)}, NONE);
        }
        return why;
    }

    /** The next message starts a new handshake. Refusals of the old seal may still come during that. */
    private DroppedException refused(Refusal refusal) {
        if (!dialler) {
            return damaged();
        }
        if (seal != null || refusal != Refusal.NO_SEAL) {
            seal = null;
            hello = NONE;
            var unused = takeWaiting();
        }
        return refusal.received();
    }

    private static <T> T constant(List<T> constants, byte number) throws DroppedException {
        if (number < 0 || number >= constants.size()) {
            throw damaged();
        }
        return constants.get(number);
    }

    private static DroppedException damaged() {
        return new DroppedException(Drop.DAMAGED, "sent something that is no frame of Kith's");
    }

    /** The bytes of a message that has come only in part. */
    public int held() {
        return pieces.held();
    }

    /** Gives up the message that has come in part. */
    public void discard() {
        pieces.discard();
    }
}
