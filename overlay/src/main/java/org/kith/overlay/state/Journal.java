package org.kith.overlay.state;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.CRC32C;
import org.kith.overlay.KithException;

/**
 * The pages of one commit, made durable before any of them is put in its place. They count only if all are there. To
 * have the journal open is to hold its database's lock.
 */
final class Journal implements AutoCloseable {
    /** The system frees a process's lock when any of its descriptors for the file is closed, so there is only one. */
    private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

    private static final int HEADER_BYTES = 2 * Integer.BYTES;

    private final Path path;
    private final RandomAccessFile file;

    private Journal(Path path, RandomAccessFile file) {
        this.path = path;
        this.file = file;
    }

    static Journal of(Path database) throws IOException {
        Path path = requireNonNull(database.toAbsolutePath().getParent())
                .toRealPath()
                .resolve(database.getFileName() + ".journal");
        if (OPEN.add(path)) {
            boolean locked = false;
            try {
                var file = new RandomAccessFile(path.toFile(), "rw");
                try {
                    locked = file.getChannel().tryLock() != null;
                } finally {
                    if (!locked) {
                        file.close();
                    }
                }
                if (locked) {
                    return new Journal(path, file);
                }
            } finally {
                if (!locked) {
                    OPEN.remove(path);
                }
            }
        }
        throw new KithException(database + " is in use by another Kith; stop that one or choose another folder");
    }

    void write(List<byte[]> pages) throws IOException {
        file.seek(0);
        file.write(ByteBuffer.allocate(HEADER_BYTES)
                .putInt(pages.size())
                .putInt(checksum(pages))
                .array());
        for (byte[] page : pages) {
            file.write(page);
        }
        file.getFD().sync();
    }

    /** None if the last write was cut short. */
    List<byte[]> read() throws IOException {
        if (file.length() < HEADER_BYTES) {
            return List.of();
        }
        file.seek(0);
        int count = file.readInt();
        int checksum = file.readInt();
        if ((long) count * PageFile.PAGE_BYTES > file.length() - HEADER_BYTES) {
            return List.of();
        }
        List<byte[]> pages = new ArrayList<>();
        while (pages.size() < count) {
            byte[] page = new byte[PageFile.PAGE_BYTES];
            file.readFully(page);
            pages.add(page);
        }
        return checksum(pages) == checksum ? pages : List.of();
    }

    /** Not a CRC of the pages as they stand: each holds its own CRC, which would cancel out. */
    private static int checksum(List<byte[]> pages) {
        var crc = new CRC32C();
        pages.forEach(page -> crc.update(page, Integer.BYTES, page.length - Integer.BYTES));
        return (int) crc.getValue();
    }

    /** Need not be durable: to apply the latest commit again changes nothing. */
    void clear() throws IOException {
        file.seek(0);
        file.write(new byte[HEADER_BYTES]);
        file.setLength(HEADER_BYTES);
    }

    /** Whether its database has ever been committed to. */
    boolean wasUsed() throws IOException {
        return file.length() > 0;
    }

    @Override
    public void close() throws IOException {
        try {
            file.close();
        } finally {
            OPEN.remove(path);
        }
    }
}
