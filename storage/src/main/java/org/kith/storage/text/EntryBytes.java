package org.kith.storage.text;

import java.io.IOException;
import java.io.InputStream;
import org.kith.storage.cancel.Cancellation;

/** The content of an archive's entry. A failure names the archive, and closing leaves the archive open. */
final class EntryBytes extends InputStream {
    private final InputStream in;
    private final String archive;
    private final String format;

    EntryBytes(InputStream in, String archive, String format) {
        this.in = in;
        this.archive = archive;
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
            return in.read(into, offset, length);
        } catch (IOException e) {
            // An interrupt closes a channel, which is no damage.
            Cancellation.check();
            throw FileBytes.damaged(archive, format, e);
        }
    }
}
