package org.kith.overlay.state.format1;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.io.File;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mapdb.DataInput2;
import org.mapdb.volume.Volume;

/** Shows MapDB a {@link PageFile} as an endless row of bytes. */
final class PagedVolume extends Volume {
    private static final int BYTES = PageFile.PAGE_BYTES - PageFile.CONTENT;

    private interface Part {
        void at(long page, int inPage, int done, int length);
    }

    private final PageFile pages;

    PagedVolume(PageFile pages) {
        this.pages = pages;
    }

    private static void cut(long offset, int length, Part part) {
        for (int done = 0; done < length; ) {
            int skipped = (int) ((offset + done) % BYTES);
            int size = Math.min(length - done, BYTES - skipped);
            part.at((offset + done) / BYTES, PageFile.CONTENT + skipped, done, size);
            done += size;
        }
    }

    @Override
    public void getData(long offset, byte[] into, int from, int length) {
        cut(offset, length, (page, at, done, size) -> System.arraycopy(pages.read(page), at, into, from + done, size));
    }

    @Override
    public void putData(long offset, byte[] bytes, int from, int length) {
        cut(
                offset,
                length,
                (page, at, done, size) -> System.arraycopy(bytes, from + done, pages.write(page), at, size));
    }

    @Override
    public void clear(long from, long to) {
        cut(from, Math.toIntExact(to - from), (page, at, done, size) -> {
            if (pages.has(page)) {
                Arrays.fill(pages.write(page), at, at + size, (byte) 0);
            }
        });
    }

    private byte[] get(long offset, int length) {
        byte[] bytes = new byte[length];
        getData(offset, bytes, 0, length);
        return bytes;
    }

    @Override
    public void putData(long offset, ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(bytes);
        putData(offset, bytes, 0, bytes.length);
    }

    @Override
    public void putLong(long offset, long value) {
        putData(offset, Longs.toByteArray(value), 0, Long.BYTES);
    }

    @Override
    public void putInt(long offset, int value) {
        putData(offset, Ints.toByteArray(value), 0, Integer.BYTES);
    }

    @Override
    public void putByte(long offset, byte value) {
        putData(offset, new byte[] {value}, 0, 1);
    }

    @Override
    public long getLong(long offset) {
        return Longs.fromByteArray(get(offset, Long.BYTES));
    }

    @Override
    public int getInt(long offset) {
        return Ints.fromByteArray(get(offset, Integer.BYTES));
    }

    @Override
    public byte getByte(long offset) {
        return get(offset, 1)[0];
    }

    @Override
    public DataInput2 getDataInput(long offset, int length) {
        return new DataInput2.ByteArray(get(offset, length));
    }

    @Override
    public long length() {
        return Long.MAX_VALUE;
    }

    @Override
    public void ensureAvailable(long offset) {}

    @Override
    public void truncate(long size) {
        throw new UnsupportedOperationException("only MapDB's own compaction truncates");
    }

    @Override
    public void sync() {}

    @Override
    public void close() {}

    @Override
    public int sliceSize() {
        return -1;
    }

    @Override
    public boolean isSliced() {
        return false;
    }

    @Override
    public boolean isReadOnly() {
        return false;
    }

    @Override
    public @Nullable File getFile() {
        return null;
    }

    @Override
    public boolean getFileLocked() {
        return true;
    }
}
