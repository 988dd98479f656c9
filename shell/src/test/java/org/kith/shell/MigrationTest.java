package org.kith.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.overlay.share.ShareStore;

class MigrationTest {
    @TempDir
    Path folder;

    private Path data;
    private Path node;

    @BeforeEach
    void unpack() throws IOException {
        data = FormerRelease.unpack(folder);
        node = data.resolve("nodes/n1");
    }

    @Test
    void aFolderOfFormat1OpensWholeAndItsTriplesCanBeWithdrawn() {
        FormerRelease.assertWhole(data);

        assertThat(node).isDirectoryNotContaining("glob:**.{log,journal}");
        assertThat(Counts.of(FormerRelease.shell(data, "unload", Counts.QUERY))).isZero();
    }

    @Test
    void aMigrationThatWasKilledBeforeOrAfterItsLastRenameIsFinished() throws IOException {
        Files.writeString(Files.createDirectory(node.resolve("share")).resolve("CURRENT"), "half");
        Path other = data.resolve("nodes/n2");
        Path log = Files.copy(other.resolve("share.db.log"), folder.resolve("log"));
        ShareStore.open(other).close();
        Files.move(log, other.resolve("share.db.log"));

        FormerRelease.assertWhole(data);
        assertThat(other.resolve("share.db.log")).doesNotExist();
    }

    @Test
    void pagesThatACrashLeftOnlyInTheJournalCount() throws IOException {
        Path file = node.resolve("share.db");
        byte[] pages = Files.readAllBytes(file);
        byte[] torn = Arrays.copyOfRange(pages, 4096, 8192);
        var crc = new CRC32C();
        crc.update(torn, 4, torn.length - 4);
        Files.write(
                node.resolve("share.db.journal"),
                ByteBuffer.allocate(8 + torn.length)
                        .putInt(1)
                        .putInt((int) crc.getValue())
                        .put(torn)
                        .array());
        Arrays.fill(pages, 5000, 8192, (byte) 1);
        Files.write(file, pages);

        FormerRelease.assertWhole(data);
    }

    @ParameterizedTest
    @ValueSource(strings = {"share.db", "share.db.log"})
    void aDamagedFileIsRefusedByNameAndLeftAsItIs(String name) throws IOException {
        Path file = node.resolve(name);
        byte[] damaged = Files.readAllBytes(file);
        damaged[30] ^= 1;
        Files.write(file, damaged);

        assertThatThrownBy(() -> ShareStore.open(node)).hasMessageStartingWith(file + " is damaged");
        assertThat(file).hasBinaryContent(damaged);
        assertThat(node.resolve("share")).doesNotExist();
    }
}
