package org.kith.overlay.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Streams;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Span;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.ShareStore;
import org.kith.overlay.share.protocol.Region;

class RecordStoreTest {
    @TempDir
    Path folder;

    private final Random random = new Random(1);
    private int copies;

    /** Short ones, and ones around the length by which RocksDB's filters go. All are of few bytes, so that they meet. */
    private byte[] key() {
        byte[] key = new byte[random.nextBoolean() ? random.nextInt(5) : 16 + random.nextInt(5)];
        for (int i = 0; i < key.length; i++) {
            key[i] = i < 2 || i > 14 ? new byte[] {0, 1, -1}[random.nextInt(3)] : 7;
        }
        return key;
    }

    private void change(int times, int valueBytes, ByteMap... maps) {
        for (int i = 0; i < times; i++) {
            byte[] key = key();
            byte[] value = random.nextInt(4) == 0 ? null : new byte[random.nextInt(2) * random.nextInt(valueBytes)];
            Stream.of(maps).forEach(map -> map.set(key, value));
        }
    }

    private static List<String> shown(Iterable<Map.Entry<byte[], byte[]>> entries) {
        return Streams.stream(entries)
                .map(entry -> HexFormat.of().formatHex(entry.getKey()) + "=" + entry.getValue().length)
                .toList();
    }

    private void assertSame(ByteMap actual, ByteMap model) {
        assertThat(shown(actual.all())).isEqualTo(shown(model.all()));
        for (int i = 0; i < 20; i++) {
            byte[] from = key();
            byte[] to = i % 2 == 0 || from.length == 0 || from[0] == -1 ? key() : Records.after(from);
            assertThat(actual.get(from)).isEqualTo(model.get(from));
            if (Arrays.compareUnsigned(from, to) <= 0) {
                List<String> expected = shown(model.between(from, to));
                assertThat(shown(actual.between(from, to))).isEqualTo(expected);
                assertThat(actual.readingMuch(() -> shown(actual.between(from, to))))
                        .isEqualTo(expected);
            }
        }
    }

    /** The files as a crash would leave them. */
    private Path copyOf(Path node) throws IOException {
        Path copy = folder.resolve("copy" + copies++);
        try (Stream<Path> files = Files.walk(node)) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(node.relativize(file)));
            }
        }
        return copy;
    }

    private static Path find(Path node, String part) throws IOException {
        try (Stream<Path> files = Files.list(node.resolve("share"))) {
            return files.filter(file -> file.getFileName().toString().contains(part))
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
        }
    }

    @Test
    void aCompactMapReadsLikeAPlainOne() {
        ByteMap compact = ByteMap.compact();
        ByteMap model = ByteMap.onHeap();
        for (int round = 0; round < 40; round++) {
            change(400, 40_000, compact, model);
            assertSame(compact, model);
        }
    }

    @Test
    void rocksReadsLikeAPlainMapThroughCommitsCrashesAndRestarts() throws IOException {
        Path node = folder.resolve("node");
        ByteMap model = ByteMap.onHeap();
        for (int life = 0; life < 8; life++) {
            try (RocksStore store = RocksStore.open(node)) {
                assertSame(store.records(), model);
                for (int round = 0; round < 3; round++) {
                    change(200, 100, store.records(), model);
                    change(10, 100, store.tokens());
                    assertSame(store.records(), model);
                    store.commit();
                }
                change(50, 100, store.records());
                node = life % 2 == 0 ? node : copyOf(node);
            }
        }
    }

    /** Small blocks are written at once or wait behind larger ones, which are merged as a batch or as a table file. */
    @ParameterizedTest
    @ValueSource(ints = {20, 2000, 100_000})
    void stagedBlocksTakeEffectInOrderAndOutlastCrashes(int valueBytes) throws IOException {
        Path node = folder.resolve("node");
        ByteMap model = ByteMap.onHeap();
        for (int life = 0; life < 6; life++) {
            try (RocksStore store = RocksStore.open(node)) {
                store.mergeStaged();
                assertSame(store.records(), model);
                change(100, 100, store.records(), model);
                for (int block = 0; block < 8; block++) {
                    SortedChanges changes = new SortedChanges();
                    for (int i = block % 2 == 0 ? 100 : 3; i > 0; i--) {
                        byte[] key = key();
                        byte[] value = random.nextInt(4) == 0 ? null : new byte[random.nextInt(valueBytes)];
                        changes.set(key, value);
                        model.set(key, value);
                    }
                    store.commit(SortedBlock.of(changes));
                }
                node = life % 2 == 0 ? node : copyOf(node);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 50_000, 2_000_000})
    void closingLeavesNothingInTheLogs(int stagedBytes) throws IOException {
        Path node = folder.resolve("node");
        try (RocksStore store = RocksStore.open(node)) {
            store.records().set(new byte[] {1}, new byte[100]);
            SortedChanges changes = new SortedChanges();
            changes.set(new byte[] {0}, new byte[stagedBytes]);
            changes.set(new byte[] {2}, new byte[1]);
            store.commit(SortedBlock.of(changes));
        }

        assertThat(node.resolve("share").toFile().listFiles((share, name) -> name.endsWith(".log")))
                .allSatisfy(log -> assertThat(log).isEmpty());
        try (RocksStore store = RocksStore.open(node)) {
            assertThat(shown(store.records().all())).containsExactly("00=" + stagedBytes, "01=100", "02=1");
        }
    }

    @Test
    void aShareShowsStagedChangesToWhoeverReadsTheirKeys() throws IOException {
        Id key = new Id(1, 2);
        Region keys = Region.of(Span.of(key));
        SortedChanges changes = new SortedChanges();
        changes.set(Records.address(1, key), new byte[50_000]);
        Path crashed;
        try (ShareStore share = ShareStore.open(folder.resolve("node"))) {
            assertThat(share.records(keys).all()).isEmpty();
            share.commit(keys, SortedBlock.of(changes));
            crashed = copyOf(folder.resolve("node"));
            assertThat(share.records(Region.of(Span.of(new Id(1, 3)))).all()).isEmpty();
            assertThat(share.records(keys).all()).hasSize(1);
        }
        try (ShareStore share = ShareStore.open(crashed)) {
            assertThat(share.records(keys).all()).hasSize(1);
        }
    }

    /** Two commits in a table, and two that a crash has left in the log. */
    private Path crashed() throws IOException {
        Path node = folder.resolve("node");
        for (byte life = 0; ; life++) {
            try (RocksStore store = RocksStore.open(node)) {
                for (byte commit = 0; commit < 2; commit++) {
                    store.records().set(new byte[] {life, commit, 0}, new byte[100]);
                    store.records().set(new byte[] {life, commit, 1}, new byte[100]);
                    store.commit();
                }
                if (life == 1) {
                    return copyOf(node);
                }
            }
        }
    }

    @Test
    void aCommitThatIsCutShortIsAbsentAsAWhole() throws IOException {
        Path crashed = crashed();
        for (int missing : new int[] {1, 110, 220}) {
            Path node = copyOf(crashed);
            try (var log = new RandomAccessFile(find(node, ".log").toFile(), "rw")) {
                log.setLength(log.length() - missing);
            }
            try (RocksStore store = RocksStore.open(node)) {
                assertThat(store.records().all()).hasSize(6);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {".sst", ".log", "MANIFEST", "CURRENT"})
    void aFileThatIsChangedOrMissingIsRefusedAndTheRestLeftAlone(String kind) throws IOException {
        Path node = crashed();
        Path file = find(node, kind);
        byte[] whole = Files.readAllBytes(file);
        byte[] changed = whole.clone();
        changed[12] ^= 1;

        Files.write(file, changed);
        assertThatThrownBy(() -> RocksStore.open(node)).hasMessageContaining("share is damaged");
        Files.delete(file);
        assertThatThrownBy(() -> RocksStore.open(node)).hasMessageContaining("share is damaged");
        Files.write(file, whole);
        try (RocksStore store = RocksStore.open(node)) {
            assertThat(store.records().all()).hasSize(8);
        }
    }

    @Test
    void aManifestThatHasLostItsEndIsRefusedOrLosesNothing() throws IOException {
        Path crashed = crashed();
        RocksStore.open(crashed).close();
        int refused = 0;
        for (long length = 0; length < Files.size(find(crashed, "MANIFEST")); length += 37) {
            Path node = copyOf(crashed);
            try (var manifest = new RandomAccessFile(find(node, "MANIFEST").toFile(), "rw")) {
                manifest.setLength(length);
            }
            try (RocksStore store = RocksStore.open(node)) {
                assertThat(store.records().all()).hasSize(8);
            } catch (KithException e) {
                assertThat(e).hasMessageContaining("share is damaged");
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }
}
