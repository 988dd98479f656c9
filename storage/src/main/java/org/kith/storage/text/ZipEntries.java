package org.kith.storage.text;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Set;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.input.ChecksumInputStream;
import org.kith.overlay.KithException;
import org.kith.storage.cancel.Cancellation;

/**
 * Reads a zip archive by the directory at its end. Only that tells a whole archive from one that is cut off between two
 * entries, and gives the sizes of entries that were written to a pipe.
 */
final class ZipEntries {
    private static final String FORMAT = "zip archive";

    /** An entry, the end of an empty archive, and the mark of a split one. */
    private static final Set<String> MAGIC = Set.of("504b0304", "504b0506", "504b0708");

    private ZipEntries() {}

    static boolean startIn(FileBytes bytes) {
        return MAGIC.contains(HexFormat.of().formatHex(bytes.peek(4)));
    }

    static void read(Path file, FileBytes bytes, Archive archive) {
        try (SeekableByteChannel channel =
                        Files.isRegularFile(file) && !bytes.wasCompressed() ? Files.newByteChannel(file) : copy(bytes);
                ZipFile zip = ZipFile.builder().setSeekableByteChannel(channel).get()) {
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                Cancellation.check();
                if (entry.isUnixSymlink()) {
                    archive.link(entry.getName());
                } else if (!entry.isDirectory() && Archive.isVisible(entry.getName())) {
                    try (InputStream content = open(zip, entry, bytes.name())) {
                        archive.file(entry.getName(), new EntryBytes(content, bytes.name(), FORMAT));
                    }
                }
            }
        } catch (IOException e) {
            Cancellation.check();
            throw FileBytes.damaged(bytes.name(), FORMAT, e);
        }
    }

    private static InputStream open(ZipFile zip, ZipArchiveEntry entry, String name) throws IOException {
        if (!zip.canReadEntryData(entry)) {
            throw new KithException(name + "/" + Archive.path(entry.getName())
                    + (entry.getGeneralPurposeBit().usesEncryption()
                            ? ": is encrypted"
                            : ": is packed in an unknown way")
                    + "; unpack the archive first");
        }
        // The library does not check an entry's checksum.
        return ChecksumInputStream.builder()
                .setInputStream(zip.getInputStream(entry))
                .setChecksum(new CRC32())
                .setExpectedChecksumValue(entry.getCrc())
                .setCountThreshold(-1)
                .get();
    }

    /** A pipe or a compressed file cannot be read from its end. */
    private static SeekableByteChannel copy(FileBytes bytes) {
        try {
            SeekableByteChannel copy =
                    Files.newByteChannel(Files.createTempFile("kith-load-", ".tmp"), READ, WRITE, DELETE_ON_CLOSE);
            try {
                bytes.transferTo(Channels.newOutputStream(copy));
                return copy;
            } catch (IOException | RuntimeException e) {
                copy.close();
                throw e;
            }
        } catch (IOException e) {
            Cancellation.check();
            throw new KithException(
                    bytes.name() + ": cannot be copied to " + System.getProperty("java.io.tmpdir") + ": "
                            + e.getMessage() + "; free some space there, or set java.io.tmpdir",
                    e);
        }
    }
}
