package org.kith.storage.text;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.overlay.KithException;

class TextFileTest {
    private static final String MARK = Character.toString(0xFEFF);
    private static final String TEXT = "Zürich – 東京 😀\r\nsecond line\n".repeat(2000);

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsUnicodeWithOrWithoutAMark(String charset) throws IOException {
        for (String text : List.of(TEXT, "a", "")) {
            assertThat(read(text.getBytes(charset))).isEqualTo(text);
            assertThat(read((MARK + text).getBytes(charset))).isEqualTo(text);
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void readsOtherBytesAsWindows1252AndWarnsOnceWithTheLine() throws IOException {
        String text = "plain\n".repeat(9000) + "café €5\n".repeat(9000) + "é";
        assertThat(read(text.getBytes("windows-1252"))).isEqualTo(text);
        assertThat(warnings).singleElement().asString().contains("saved, line 9001", "Windows-1252");
    }

    @Test
    void followsAnXmlDeclarationUnlessItCannotBeTrue() throws IOException {
        String cyrillic = "<?xml version='1.0' encoding='KOI8-R'?><a>Москва</a>";
        assertThat(read(cyrillic.getBytes("KOI8-R"))).isEqualTo(cyrillic);
        String savedAgain = cyrillic.replace("KOI8-R", "UTF-16");
        assertThat(read(savedAgain.getBytes(UTF_8))).isEqualTo(savedAgain);
    }

    @Test
    void unpacksByContentAlsoWhenJoinedOrPackedTwice() throws IOException {
        byte[] plain = TEXT.getBytes(UTF_16LE);
        assertThat(read(gzip(bzip2(plain)))).isEqualTo(TEXT);
        assertThat(read(Bytes.concat(gzip(plain), gzip(plain)))).isEqualTo(TEXT + TEXT);
        assertThat(read(Bytes.concat(bzip2(plain), bzip2(plain)))).isEqualTo(TEXT + TEXT);
    }

    @Test
    void refusesTruncatedFiles() throws IOException {
        byte[] plain = TEXT.getBytes(UTF_16LE);
        for (byte[] whole : List.of(gzip(plain), bzip2(plain), plain)) {
            assertThatThrownBy(() -> read(Arrays.copyOf(whole, whole.length - 5)))
                    .isInstanceOf(KithException.class)
                    .hasMessageContainingAll("saved", "truncated");
        }
    }

    @Test
    void saysWhyAPathCannotBeRead() {
        assertThatThrownBy(() -> TextFile.read(folder, warnings::add)).hasMessageContaining("is a folder");
        assertThatThrownBy(() -> TextFile.read(folder.resolve("absent"), warnings::add))
                .hasMessageContaining("absent: no such file");
        assertThatThrownBy(() -> read(new byte[] {'P', 'K', 3, 4})).hasMessageContaining("zip; unpack it");
    }

    private String read(byte[] content) throws IOException {
        return TextFile.read(Files.write(folder.resolve("saved"), content), warnings::add);
    }

    private static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(content);
        }
        return packed.toByteArray();
    }

    private static byte[] bzip2(byte[] content) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new BZip2CompressorOutputStream(packed)) {
            out.write(content);
        }
        return packed.toByteArray();
    }
}
