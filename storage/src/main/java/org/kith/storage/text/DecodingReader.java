package org.kith.storage.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.function.Consumer;
import org.kith.overlay.KithException;

/**
 * Decodes strictly, so that no character is ever replaced in silence. In UTF-8, and only there, a byte that does not
 * fit is read as Windows-1252 with a warning: that takes legacy files, and dumps that mix the two, in one pass.
 */
final class DecodingReader extends Reader {
    private static final char BYTE_ORDER_MARK = 0xFEFF;

    private final FileBytes in;
    private final CharsetDecoder decoder;
    private final Consumer<String> warnings;
    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 14).flip();
    private final CharBuffer chars = CharBuffer.allocate(1 << 14).flip();

    private long linesBefore;
    private boolean begun;
    private boolean ended;
    private boolean warned;

    DecodingReader(FileBytes in, Charset charset, Consumer<String> warnings) {
        this.in = in;
        this.decoder = charset.newDecoder();
        this.warnings = warnings;
    }

    @Override
    public int read(char[] into, int offset, int length) {
        while (!chars.hasRemaining()) {
            if (ended && !bytes.hasRemaining()) {
                return -1;
            }
            decodeMore();
        }
        int count = Math.min(length, chars.remaining());
        chars.get(into, offset, count);
        return count;
    }

    private void decodeMore() {
        linesBefore += lineEnds();
        if (!ended) {
            bytes.compact();
            int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
            ended = count < 0;
            bytes.position(bytes.position() + Math.max(count, 0)).flip();
        }
        chars.clear();
        while (decoder.decode(bytes, chars, ended).isError() && chars.hasRemaining()) {
            chars.put(legacy(bytes.get()));
        }
        chars.flip();
        while (!begun && chars.hasRemaining()) {
            begun = chars.get(chars.position()) != BYTE_ORDER_MARK;
            chars.position(chars.position() + (begun ? 0 : 1));
        }
    }

    private char legacy(byte misfit) {
        if (!decoder.charset().equals(UTF_8)) {
            throw new KithException(place() + ": is not valid " + decoder.charset()
                    + " text; the file is truncated, damaged or not text");
        }
        if (!warned) {
            warned = true;
            warnings.accept(place() + ": is not UTF-8, so such bytes are read as Windows-1252;"
                    + " if letters look wrong, save the file as UTF-8");
        }
        char letter = new String(new byte[] {misfit}, Encodings.WINDOWS_1252).charAt(0);
        // The five bytes that Windows-1252 leaves out keep their Latin-1 meaning.
        return letter == 0xFFFD ? (char) Byte.toUnsignedInt(misfit) : letter;
    }

    private String place() {
        return in.name() + ", line " + (linesBefore + lineEnds() + 1);
    }

    private int lineEnds() {
        char[] text = chars.array();
        int count = 0;
        for (int i = chars.position() - 1; i >= 0; i--) {
            count += text[i] == '\n' ? 1 : 0;
        }
        return count;
    }

    @Override
    public void close() {
        in.close();
    }
}
