package org.kith.storage.association.graph;

import java.util.Arrays;

/** Bytes that grow at their end, and can be read in place. */
final class GrowingBytes {
    private byte[] bytes = new byte[64];
    private int size;

    void add(byte one) {
        makeRoom(1);
        bytes[size++] = one;
    }

    void add(byte[] source, int from, int length) {
        makeRoom(length);
        System.arraycopy(source, from, bytes, size, length);
        size += length;
    }

    private void makeRoom(int more) {
        if (more > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(size, more), size + (size >> 1)));
        }
    }

    int size() {
        return size;
    }

    /** Valid up to the size, until more is added. */
    byte[] elements() {
        return bytes;
    }
}
