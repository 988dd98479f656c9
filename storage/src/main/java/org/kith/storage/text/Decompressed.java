package org.kith.storage.text;

import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.MemoryLimitException;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;

/**
 * The content of a compressed file, which may be several members joined, with padding between and after them. Any other
 * bytes after a member are refused, because they may be a member whose start is damaged.
 */
final class Decompressed extends InputStream {
    private final FileBytes packed;
    private Compression format;
    private @Nullable InputStream member;

    Decompressed(FileBytes packed, Compression format) {
        this.packed = packed;
        this.format = format;
    }

    @Override
    public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int length) {
        try {
            while (member != null || packed.skipPadding()) {
                if (member == null) {
                    member = nextMember();
                }
                int count = member.read(into, offset, length);
                if (count >= 0) {
                    return count;
                }
                member.close();
                member = null;
            }
            return -1;
        } catch (MemoryLimitException e) {
            throw new KithException(
                    packed.name() + ": the " + format.label() + " data needs " + e.getMemoryNeededInKb() / 1024
                            + " MiB to unpack; unpack it first, or raise -Xmx in KITH_OPTS",
                    e);
        } catch (IOException e) {
            throw FileBytes.damaged(packed.name(), format.label() + " data", e);
        }
    }

    private InputStream nextMember() throws IOException {
        format = Compression.of(packed.peek(Compression.MAGIC_BYTES))
                .orElseThrow(() -> new KithException(packed.name() + ": other bytes follow the " + format.label()
                        + " data, so the file is truncated or damaged; fetch or pack it again"));
        try {
            return format.open(CloseShieldInputStream.wrap(packed));
        } catch (LinkageError e) {
            throw new KithException(
                    packed.name() + ": the native library for " + format.label() + " cannot be loaded from "
                            + System.getProperty("java.io.tmpdir") + "; unpack the file first, or set java.io.tmpdir",
                    e);
        }
    }

    @Override
    public void close() throws IOException {
        try (packed) {
            if (member != null) {
                member.close();
            }
        }
    }
}
