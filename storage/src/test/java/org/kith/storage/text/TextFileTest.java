package org.kith.storage.text;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.kith.storage.text.Packed.archive;
import static org.kith.storage.text.Packed.compress;

import com.google.common.primitives.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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

    @ParameterizedTest
    @ValueSource(strings = {"gz", "bzip2", "xz", "zstd"})
    void unpacksByContentAlsoWhenJoinedOrPackedTwice(String format) throws IOException {
        byte[] packed = compress(format, TEXT.getBytes(UTF_16LE));
        assertThat(read(compress("gz", packed))).isEqualTo(TEXT);
        assertThat(read(Bytes.concat(packed, compress(format, new byte[0]), packed)))
                .isEqualTo(TEXT + TEXT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gz", "bzip2", "xz"})
    void skipsPaddingButNoOtherBytesAfterCompressedData(String format) throws IOException {
        byte[] packed = compress(format, TEXT.getBytes(UTF_8));
        for (byte[] padding : List.of(new byte[1], new byte[100_001], new byte[] {'\r', '\n'})) {
            assertThat(read(Bytes.concat(packed, padding))).isEqualTo(TEXT);
            assertThat(read(Bytes.concat(packed, padding, packed, padding))).isEqualTo(TEXT + TEXT);
        }
        assertThatThrownBy(() -> read(Bytes.concat(packed, new byte[9], Arrays.copyOfRange(packed, 1, packed.length))))
                .hasMessageContainingAll("saved", "other bytes follow");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gz", "bzip2", "xz", "zstd"})
    void refusesCompressedDataThatIsCutAnywhere(String format) throws IOException {
        byte[] member = compress(format, "a line\n".getBytes(UTF_8));
        byte[] whole = Bytes.concat(member, member);
        for (int length = Compression.MAGIC_BYTES; length < whole.length; length++) {
            byte[] cut = Arrays.copyOf(whole, length);
            if (length != member.length) {
                assertThatThrownBy(() -> read(cut), "cut at %d", length)
                        .isInstanceOf(KithException.class)
                        .hasMessageContainingAll("saved", "truncated");
            }
        }
    }

    @Test
    void refusesWideTextThatStopsWithinACharacter() {
        byte[] whole = TEXT.getBytes(UTF_16LE);
        assertThatThrownBy(() -> read(Arrays.copyOf(whole, whole.length - 5)))
                .isInstanceOf(KithException.class)
                .hasMessageContainingAll("saved", "truncated");
    }

    @ParameterizedTest
    @ValueSource(strings = {"zip", "tar.gz"})
    void readsTheOnlyFileInAnArchive(String format) throws IOException {
        byte[] text = TEXT.getBytes(UTF_8);
        assertThat(read(archive(format, Map.of("a.txt", text, "__MACOSX/._a.txt", text))))
                .isEqualTo(TEXT);
        assertThatThrownBy(() -> read(archive(format, Map.of("a.txt", text, "b.txt", text))))
                .hasMessageContaining("saved: the archive holds several files");
    }

    @Test
    void saysWhyAPathCannotBeRead() {
        assertThatThrownBy(() -> TextFile.read(folder, warnings::add)).hasMessageContaining("is a folder");
        assertThatThrownBy(() -> TextFile.read(folder.resolve("absent"), warnings::add))
                .hasMessageContaining("absent: no such file");
        assertThatThrownBy(() -> read(new byte[] {'R', 'a', 'r', '!', 0x1a, 7})).hasMessageContaining("RAR; unpack it");
    }

    private String read(byte[] content) throws IOException {
        return TextFile.read(Files.write(folder.resolve("saved"), content), warnings::add);
    }
}
