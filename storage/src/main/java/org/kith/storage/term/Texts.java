package org.kith.storage.term;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Preconditions;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Text inside a term: its length in bytes as a varint, then UTF-8. Text with half a surrogate pair, which UTF-8 would
 * change, is the byte 0xFF and then its UTF-16 units.
 */
final class Texts {
    private static final byte WIDE = (byte) 0xFF;

    private Texts() {}

    static byte[] encode(int kind, String text) {
        byte[] bytes = encodeAfter(1, text);
        bytes[0] = (byte) kind;
        return bytes;
    }

    static byte[] encode(String text) {
        return encodeAfter(0, text);
    }

    private static byte[] encodeAfter(int gap, String text) {
        byte[] content = content(text);
        int lengthBytes = (38 - Integer.numberOfLeadingZeros(content.length | 1)) / 7;
        byte[] bytes = new byte[gap + lengthBytes + content.length];
        for (int i = 0; i < lengthBytes; i++) {
            bytes[gap + i] = (byte) (((content.length >>> (7 * i)) & 0x7F) | (i + 1 < lengthBytes ? 0x80 : 0));
        }
        System.arraycopy(content, 0, bytes, gap + lengthBytes, content.length);
        return bytes;
    }

    private static byte[] content(String text) {
        if (Surrogates.firstUnpaired(text) < 0) {
            return text.getBytes(UTF_8);
        }
        ByteBuffer wide = ByteBuffer.allocate(1 + 2 * text.length()).put(WIDE);
        wide.asCharBuffer().put(text);
        return wide.array();
    }

    @SuppressWarnings("ByteBufferBackingArray") // The offset is added; copying would double the cost.
    static String decode(ByteBuffer in) {
        int length = length(in);
        int start = in.arrayOffset() + in.position();
        byte[] bytes = in.array();
        in.position(in.position() + length);
        String text = length > 0 && bytes[start] == WIDE
                ? ByteBuffer.wrap(bytes, start + 1, length - 1).asCharBuffer().toString()
                : new String(bytes, start, length, UTF_8);
        if (length > 0 && (bytes[start] == WIDE || text.indexOf(0xFFFD) >= 0)) {
            byte[] again = content(text);
            Preconditions.checkArgument(
                    Arrays.equals(again, 0, again.length, bytes, start, start + length), "its text is not UTF-8");
        }
        return text;
    }

    static void skip(ByteBuffer in) {
        int length = length(in);
        in.position(in.position() + length);
    }

    private static int length(ByteBuffer in) {
        long length = 0;
        for (int shift = 0; shift < 35; shift += 7) {
            byte next = in.get();
            length |= (next & 0x7FL) << shift;
            if (next >= 0) {
                Preconditions.checkArgument(length <= in.remaining(), "it ends too early");
                return (int) length;
            }
        }
        throw new IllegalArgumentException("its length has no end");
    }
}
