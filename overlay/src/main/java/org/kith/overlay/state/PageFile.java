package org.kith.overlay.state;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.kith.overlay.KithException;

/**
 * Numbered pages in one file, which change together or not at all, whenever the process dies or the disk fills. A page
 * that was never written is all zeros and takes no room. For one thread at a time, which may be interrupted.
 *
 * <p>A page starts with its checksum, its place in the file and its number. The first says how many there are.
 */
final class PageFile implements AutoCloseable {
    static final int PAGE_BYTES = 4096;

    /** Where a page's content starts. */
    static final int CONTENT = 16;

    private static final int PLACE = 4;
    private static final int NUMBER = 8;

    /** The first page's number: "KithPage" in ASCII. */
    private static final long FIRST = 0x4b69746850616765L;

    private static final int CACHED = 32;
    private static final byte[] BLANK = new byte[PAGE_BYTES];

    private final Path path;
    private final Journal journal;
    private final RandomAccessFile file;
    private final Long2IntMap places = new Long2IntOpenHashMap();
    private final Long2ObjectLinkedOpenHashMap<byte[]> changed = new Long2ObjectLinkedOpenHashMap<>();
    private final Long2ObjectLinkedOpenHashMap<byte[]> cache = new Long2ObjectLinkedOpenHashMap<>();

    /** In the journal, but perhaps not yet in their places. */
    private List<byte[]> unapplied = List.of();

    private PageFile(Path path, Journal journal, RandomAccessFile file) {
        this.path = path;
        this.journal = journal;
        this.file = file;
    }

    /** Opens or makes the file, finishes a commit that was cut short, and checks every page. */
    static PageFile open(Path path) throws IOException {
        Journal journal = Journal.of(path);
        RandomAccessFile file = null;
        try {
            if (!Files.exists(path)) {
                if (journal.wasUsed()) {
                    throw new KithException(
                            path + " is missing, and its journal is not; put it back, or name another folder");
                }
                create(path);
            }
            file = new RandomAccessFile(path.toFile(), "rw");
            var pages = new PageFile(path, journal, file);
            pages.unapplied = journal.read();
            pages.apply();
            pages.survey();
            return pages;
        } catch (IOException | RuntimeException e) {
            try (journal;
                    var unused = file) {
                throw e;
            }
        }
    }

    /** It gets its name only when it is whole, so an empty file is a damaged one. */
    private static void create(Path path) throws IOException {
        Path draft = path.resolveSibling(path.getFileName() + ".draft");
        try (var out = new RandomAccessFile(draft.toFile(), "rw")) {
            out.write(first(1));
            out.getFD().sync();
        }
        Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
        syncFolderOf(path);
    }

    /** Makes the name of a new file durable. */
    static void syncFolderOf(Path path) throws IOException {
        try (FileChannel folder =
                FileChannel.open(requireNonNull(path.toAbsolutePath().getParent()), StandardOpenOption.READ)) {
            folder.force(true);
        }
    }

    private static byte[] first(int count) {
        byte[] page = new byte[PAGE_BYTES];
        ByteBuffer.wrap(page).putInt(CONTENT, count);
        return stamp(page, 0, FIRST);
    }

    private static byte[] stamp(byte[] page, int place, long number) {
        ByteBuffer.wrap(page).putInt(PLACE, place).putLong(NUMBER, number).putInt(0, checksum(page));
        return page;
    }

    private static int checksum(byte[] page) {
        var crc = new CRC32C();
        crc.update(page, PLACE, PAGE_BYTES - PLACE);
        return (int) crc.getValue();
    }

    private void survey() throws IOException {
        int count = ByteBuffer.wrap(load(0)).getInt(CONTENT);
        for (int place = 1; place < count; place++) {
            places.put(ByteBuffer.wrap(load(place)).getLong(NUMBER), place);
        }
    }

    private byte[] load(int place) throws IOException {
        byte[] page = new byte[PAGE_BYTES];
        file.seek((long) place * PAGE_BYTES);
        try {
            file.readFully(page);
        } catch (EOFException e) {
            throw damaged("it ends within page " + place);
        }
        ByteBuffer header = ByteBuffer.wrap(page);
        if (header.getInt(0) != checksum(page) || header.getInt(PLACE) != place) {
            throw damaged("page " + place + " fails its checksum");
        }
        return page;
    }

    private KithException damaged(String how) {
        return new KithException(path + " is damaged, or is not Kith's: " + how + "; it is left as it is");
    }

    boolean isEmpty() {
        return places.isEmpty();
    }

    boolean has(long number) {
        return changed.containsKey(number) || places.containsKey(number);
    }

    /** Not to be changed. */
    byte[] read(long number) {
        byte[] page = changed.get(number);
        if (page == null) {
            page = cache.getAndMoveToLast(number);
        }
        if (page != null || !places.containsKey(number)) {
            return page == null ? BLANK : page;
        }
        try {
            page = load(places.get(number));
        } catch (IOException e) {
            throw new KithException("cannot read " + path + ": " + e.getMessage(), e);
        }
        cache.put(number, page);
        if (cache.size() > CACHED) {
            cache.removeFirst();
        }
        return page;
    }

    /** The page, to be changed before the next call of any other method. */
    byte[] write(long number) {
        byte[] page = changed.get(number);
        if (page == null) {
            page = Arrays.copyOf(read(number), PAGE_BYTES);
            cache.remove(number);
            changed.put(number, page);
        }
        return page;
    }

    /** After a failure the changes are still there to be read, and the next commit tries them again. */
    void commit() throws IOException {
        if (!unapplied.isEmpty()) {
            // Pages have changed in memory since, so the journal's own are needed.
            unapplied = journal.read();
            apply();
        }
        if (changed.isEmpty()) {
            return;
        }
        List<byte[]> pages = new ArrayList<>();
        changed.forEach((number, page) ->
                pages.add(stamp(page, places.computeIfAbsent((long) number, fresh -> places.size() + 1), number)));
        pages.add(first(places.size() + 1));
        try {
            reserve((places.size() + 1L) * PAGE_BYTES);
            journal.write(pages);
        } catch (IOException e) {
            journal.clear();
            throw e;
        }
        unapplied = pages;
        apply();
        changed.clear();
        changed.trim();
    }

    /** Takes the room first, or a full disk could hold a commit that it has no room to finish, and never open again. */
    private void reserve(long bytes) throws IOException {
        for (long end = file.length() / PAGE_BYTES * PAGE_BYTES; end < bytes; end += PAGE_BYTES) {
            file.seek(end);
            file.write(BLANK);
        }
    }

    private void apply() throws IOException {
        if (unapplied.isEmpty()) {
            return;
        }
        for (byte[] page : unapplied) {
            ByteBuffer header = ByteBuffer.wrap(page).putInt(0, checksum(page));
            file.seek((long) header.getInt(PLACE) * PAGE_BYTES);
            file.write(page);
        }
        file.getFD().sync();
        unapplied = List.of();
        journal.clear();
    }

    /** Drops what was not committed. */
    @Override
    public void close() throws IOException {
        try (journal) {
            file.close();
        }
    }
}
