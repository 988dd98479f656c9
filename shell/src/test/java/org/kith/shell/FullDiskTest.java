package org.kith.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.overlay.KithException;
import org.kith.overlay.share.ShareStore;
import org.kith.overlay.state.ByteMap;
import org.kith.overlay.state.Disks;
import org.kith.overlay.state.RocksStore;

/** On a small file system of its own, which really fills up. */
class FullDiskTest {
    @TempDir
    Path folder;

    private Path disk;
    private boolean mounted;

    @BeforeEach
    void mount() throws Exception {
        disk = Files.createDirectory(folder.resolve("disk"));
        mounted = Spawned.succeeds("mount", "-t", "tmpfs", "-o", "size=32m", "tmpfs", disk.toString());
        assumeTrue(mounted, "mounting a small tmpfs needs root");
    }

    @AfterEach
    void unmount() throws InterruptedException {
        // Lazily, since TDB2's memory maps go only with a collection.
        assertThat(!mounted || Spawned.succeeds("umount", "--lazy", disk.toString()))
                .isTrue();
    }

    private Path fill(long spare) throws IOException {
        Path filler = disk.resolve("filler");
        try (OutputStream out = Files.newOutputStream(filler)) {
            out.write(new byte[Math.toIntExact(disk.toFile().getUsableSpace() - spare)]);
        }
        return filler;
    }

    @Test
    void aNodeRefusesLoadsKeepsAnsweringAndGoesOnWhenThereIsRoom() throws IOException {
        String more = "load " + Counts.file(folder, 500);
        try (Serving node = Serving.node("127.0.0.1:0", "http://a.example", disk.resolve("node"))) {
            assertThat(node.shell("load " + Counts.file(folder, 100)).status()).isZero();
            Path filler = fill(0);
            Run refused = node.shell(more, Counts.QUERY);
            assertThat(refused.err()).contains("is full");
            assertThat(Counts.of(refused)).isEqualTo(100);
            Files.delete(filler);
            assertThat(Counts.of(node.shell(more, Counts.QUERY))).isEqualTo(600);
        }
    }

    @Test
    void aMigrationThatRunsOutOfRoomLosesNothing() throws IOException {
        Path data = FormerRelease.unpack(disk);
        for (int spare : new int[] {0, 12 << 10, 100 << 10}) {
            Path filler = fill(spare);
            assertThatThrownBy(() -> ShareStore.open(data.resolve("nodes/n1"))).isInstanceOf(KithException.class);
            Files.delete(filler);
        }
        FormerRelease.assertWhole(data);
    }

    @Test
    void whereverACommitRunsOutOfRoomItIsWholeOrAbsent() throws IOException {
        int failures = 0;
        for (int spare = 0; spare < 600 << 10; spare += 60 << 10) {
            boolean retried = spare % (120 << 10) == 0;
            int expected = 2;
            Path file = disk.resolve("node" + spare);
            try (RocksStore database = RocksStore.open(file)) {
                ByteMap map = database.records();
                map.set(new byte[] {1}, new byte[10]);
                database.commit();
                Path filler = fill(spare);
                map.set(new byte[] {2}, new byte[200_000]);
                Throwable failure = Assertions.catchThrowable(database::commit);
                if (failure != null) {
                    failures++;
                    assertThat(failure).hasMessageStartingWith("cannot write " + file);
                    assertThat(Disks.troubles()).containsExactly(failure.getMessage());
                    Assertions.assertThatThrownBy(() -> map.set(new byte[] {1}, new byte[10]))
                            .hasMessage(failure.getMessage());
                    expected = retried ? 2 : 1;
                }
                Files.delete(filler);
                if (retried) {
                    database.commit();
                    assertThat(Disks.troubles()).isEmpty();
                }
            }
            try (RocksStore database = RocksStore.open(file)) {
                assertThat(database.records().all()).hasSize(expected);
            }
        }
        assertThat(failures).isBetween(3, 9);
    }
}
