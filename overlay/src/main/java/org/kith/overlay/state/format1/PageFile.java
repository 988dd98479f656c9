package org.kith.overlay.state.format1;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import org.kith.overlay.KithException;

/**
 * The numbered pages of a format-1 file, as they stood after its last whole commit. A page starts with its checksum, its
 * place in the file and its number, and the first says how many there are. A commit went to a journal first, whose pages
 * count in place of the file's if all of them are there.
 */
final class PageFile {
    static final int PAGE_BYTES = 4096;

    /** Where a page's content starts. */
    static final int CONTENT = 16;

    private static final int PLACE = 4;
    private static final int NUMBER = 8;

    /** The first page's number: "KithPage" in ASCII. */
    private static final long FIRST = 0x4b69746850616765L;

    private static final int JOURNAL_HEADER_BYTES = 2 * Integer.BYTES;

    private final Path path;
    private final RandomAccessFile file;
    private final Map<Integer, byte[]> journalled = new HashMap<>();
    private final Long2IntMap places = new Long2IntOpenHashMap();

    /** MapDB writes even to a store that it only opens. Those pages stay here. */
    private final Map<Long, byte[]> changed = new HashMap<>();

    private final Cache<Long, byte[]> cache =
            CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(64).build();

    /** Checks every page. */
    PageFile(Path path, RandomAccessFile file, RandomAccessFile journal) throws IOException {
        this.path = path;
        this.file = file;
        for (byte[] page : wholeCommit(journal)) {
            journalled.put(ByteBuffer.wrap(page).getInt(PLACE), page);
        }
        int count = ByteBuffer.wrap(load(0)).getInt(CONTENT);
        for (int place = 1; place < count; place++) {
            places.put(ByteBuffer.wrap(load(place)).getLong(NUMBER), place);
        }
    }

    static boolean startsLikeOne(Path path) throws IOException {
        try (InputStream in = Files.newInputStream(path)) {
            byte[] head = in.readNBytes(CONTENT);
            return head.length == CONTENT && ByteBuffer.wrap(head).getLong(NUMBER) == FIRST;
        }
    }

    private static List<byte[]> wholeCommit(RandomAccessFile journal) throws IOException {
        if (journal.length() < JOURNAL_HEADER_BYTES) {
            return List.of();
        }
        int count = journal.readInt();
        int checksum = journal.readInt();
        if ((long) count * PAGE_BYTES > journal.length() - JOURNAL_HEADER_BYTES) {
            return List.of();
        }
        List<byte[]> pages = new ArrayList<>();
        while (pages.size() < count) {
            byte[] page = new byte[PAGE_BYTES];
            journal.readFully(page);
            pages.add(page);
        }
        return checksum(pages) == checksum ? pages : List.of();
    }

    private static int checksum(List<byte[]> pages) {
        var crc = new CRC32C();
        pages.forEach(page -> crc.update(page, PLACE, PAGE_BYTES - PLACE));
        return (int) crc.getValue();
    }

    private byte[] load(int place) throws IOException {
        byte[] page = journalled.get(place);
        if (page != null) {
            return page;
        }
        page = new byte[PAGE_BYTES];
        file.seek((long) place * PAGE_BYTES);
        try {
            file.readFully(page);
        } catch (EOFException e) {
            throw damaged("it ends within page " + place);
        }
        ByteBuffer header = ByteBuffer.wrap(page);
        if (header.getInt(0) != checksum(List.of(page)) || header.getInt(PLACE) != place) {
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

    /** Not to be changed. A page that was never written is all zeros. */
    byte[] read(long number) {
        byte[] page = changed.get(number);
        return page != null ? page : cache.asMap().computeIfAbsent(number, this::stored);
    }

    private byte[] stored(long number) {
        try {
            return places.containsKey(number) ? load(places.get(number)) : new byte[PAGE_BYTES];
        } catch (IOException e) {
            throw new KithException("cannot read " + path + ": " + e.getMessage(), e);
        }
    }

    /** A copy in memory that may be changed. */
    byte[] write(long number) {
        return changed.computeIfAbsent(number, unused -> stored(number).clone());
    }
}
