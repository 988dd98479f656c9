package org.kith.overlay.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.overlay.KithException;
import org.kith.overlay.wire.Codec;

class StateFileTest {
    private record Word(String text) {}

    private static final Codec<Word> WORD = Codec.of(Word.class);

    @TempDir
    Path folder;

    private Path written() {
        Path file = folder.resolve("a.db");
        try (StateFile state = StateFile.open(file)) {
            state.write("word", WORD, new Word("kept"));
            state.commit();
            state.write("word", WORD, new Word("not committed"));
        }
        return file;
    }

    @Test
    void onlyWhatWasCommittedIsKeptAlsoBesideADraftThatWasCutShort() throws IOException {
        Path file = written();
        Files.write(folder.resolve("a.db.draft"), new byte[7]);
        try (StateFile state = StateFile.open(file)) {
            assertThat(state.read("word", WORD)).isEqualTo(new Word("kept"));
            assertThat(state.read("other", WORD)).isNull();
        }
    }

    @Test
    void aChangedByteOrAMissingEndIsRefusedByNameAndLeftAsItIs() throws IOException {
        Path file = written();
        byte[] whole = Files.readAllBytes(file);
        for (int at = 0; at < whole.length; at += 5) {
            byte[] changed = whole.clone();
            changed[at] ^= 2;
            for (byte[] damaged : List.of(changed, Arrays.copyOf(whole, at))) {
                Files.write(file, damaged);
                assertThatThrownBy(() -> StateFile.open(file))
                        .isInstanceOf(KithException.class)
                        .hasMessageStartingWith(file.toString());
                assertThat(file).hasBinaryContent(damaged);
            }
        }
    }

    @Test
    void aNewerFormatIsNamed() throws IOException {
        Path file = written();
        Files.write(
                file,
                ByteBuffer.wrap(Files.readAllBytes(file)).putInt(Long.BYTES, 3).array());
        assertThatThrownBy(() -> StateFile.open(file)).hasMessageContaining("has format 3");
    }

    @Test
    void aFileThatIsInUseOrHasGoneIsNotOpened() throws IOException {
        Path file = written();
        try (StateFile unused = StateFile.open(file)) {
            assertThatThrownBy(() -> StateFile.open(file)).hasMessageContaining("in use");
        }
        Files.delete(file);
        assertThatThrownBy(() -> StateFile.open(file)).hasMessageContaining("is missing");
    }
}
