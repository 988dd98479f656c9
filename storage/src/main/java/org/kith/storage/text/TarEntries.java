package org.kith.storage.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.commons.compress.archivers.tar.TarConstants.CHKSUMLEN;
import static org.apache.commons.compress.archivers.tar.TarConstants.CHKSUM_OFFSET;
import static org.apache.commons.compress.archivers.tar.TarConstants.DEFAULT_RCDSIZE;

import java.io.EOFException;
import java.io.IOException;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarUtils;
import org.jspecify.annotations.Nullable;
import org.kith.storage.cancel.Cancellation;

/** Reads a tar archive, or several that were joined, in one pass. */
final class TarEntries extends TarArchiveInputStream {
    private static final String FORMAT = "tar archive";

    private boolean sawEndMarker;

    /** With blocks of one record, so that nothing is read beyond the end marker. */
    private TarEntries(FileBytes bytes) {
        super(bytes, DEFAULT_RCDSIZE, UTF_8.name());
    }

    static boolean startIn(FileBytes bytes) {
        byte[] header = bytes.peek(DEFAULT_RCDSIZE);
        return matches(header, header.length) || isOldHeader(header);
    }

    /** The oldest format has no magic. Its checksum shows it: octal digits that end in a zero byte. */
    private static boolean isOldHeader(byte[] header) {
        return header.length == DEFAULT_RCDSIZE
                && new String(header, CHKSUM_OFFSET, CHKSUMLEN, ISO_8859_1).matches(" *[0-7]+\0 ?")
                && TarUtils.verifyCheckSum(header);
    }

    static void read(FileBytes bytes, Archive archive) {
        try {
            // Reading to the very end also checks the checksum of any compression around the archive.
            do {
                new TarEntries(bytes).readAll(bytes.name(), archive);
            } while (bytes.skipPadding());
        } catch (IOException e) {
            throw FileBytes.damaged(bytes.name(), FORMAT, e);
        }
    }

    private void readAll(String name, Archive archive) throws IOException {
        for (TarArchiveEntry entry = getNextEntry(); entry != null; entry = getNextEntry()) {
            Cancellation.check();
            if (!entry.isCheckSumOK()) {
                throw new IOException("a header's checksum is wrong");
            }
            // A hard link is a second name for a file that came earlier.
            if (entry.isSymbolicLink()) {
                archive.link(entry.getName());
            } else if (!entry.isDirectory() && !entry.isLink()) {
                archive.file(entry.getName(), new EntryBytes(this, name, FORMAT));
            }
        }
        if (!sawEndMarker) {
            throw new EOFException("the end marker is missing");
        }
    }

    /** The library takes a file that stops between two entries, or within a header, for a whole one. */
    @Override
    protected byte @Nullable [] readRecord() throws IOException {
        byte[] record = super.readRecord();
        sawEndMarker |= record != null && isEOFRecord(record);
        return record;
    }
}
