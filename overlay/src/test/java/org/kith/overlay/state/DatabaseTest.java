package org.kith.overlay.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import com.google.common.primitives.Ints;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseTest {
    @TempDir
    Path folder;

    @Test
    void mapsSortByUnsignedBytesAndKeepOnlyWhatWasCommitted() {
        Path file = folder.resolve("a.db");
        Random random = new Random(1);
        NavigableSet<byte[]> sorted = new TreeSet<>(Arrays::compareUnsigned);
        try (Database database = Database.open(file, 1)) {
            ByteMap map = database.map("m");
            for (int i = 0; i < 500; i++) {
                byte[] key = new byte[1 + random.nextInt(3)];
                random.nextBytes(key);
                sorted.add(key);
                map.set(key, key);
            }
            database.commit();
            map.set(new byte[9], new byte[0]);
        }
        try (Database database = Database.open(file, 1)) {
            assertThat(Iterables.transform(database.map("m").all(), Map.Entry::getKey))
                    .containsExactlyElementsOf(sorted);
        }
    }

    /** Fills a map, and returns the file as it then is. */
    private static byte[] fill(Path file, int entries) throws IOException {
        try (Database database = Database.open(file, 1)) {
            ByteMap map = database.map("m");
            for (int i = 0; i < entries; i++) {
                map.set(Ints.toByteArray(i * 0x9e3779b9), new byte[i % 500 == 0 ? 100_000 : 50]);
            }
            database.commit();
        }
        return Files.readAllBytes(file);
    }

    private static int entries(Path file) {
        try (Database database = Database.open(file, 1)) {
            return Iterables.size(database.map("m").all());
        }
    }

    @Test
    void aChangeOfPagesThatIsCutShortAnywhereIsWholeOrAbsent() throws IOException {
        Path file = folder.resolve("a.db");
        Path log = folder.resolve("a.db.journal");
        byte[] before = fill(file, 300);
        byte[] after = fill(file, 1200);
        List<byte[]> pages = new ArrayList<>();
        for (int at = 0; at < after.length; at += PageFile.PAGE_BYTES) {
            pages.add(Arrays.copyOfRange(after, at, at + PageFile.PAGE_BYTES));
        }
        try (Journal journal = Journal.of(file)) {
            journal.write(pages);
        }
        byte[] journal = Files.readAllBytes(log);
        Random random = new Random(1);
        for (int round = 0; round < 10; round++) {
            byte[] torn = Arrays.copyOf(journal, random.nextInt(journal.length));
            Files.write(file, before);
            Files.write(log, round % 2 == 0 ? torn : Arrays.copyOf(torn, journal.length));
            assertThat(entries(file)).as("cut within the journal").isEqualTo(300);

            byte[] mixed = Arrays.copyOf(before, after.length);
            System.arraycopy(after, 0, mixed, 0, random.nextInt(after.length));
            Files.write(file, mixed);
            Files.write(log, journal);
            assertThat(entries(file)).as("cut after the journal").isEqualTo(1200);
        }
    }

    @Test
    void aMapReadsLikeOneOnTheHeapThroughCommitsCrashesAndRestarts() throws IOException {
        Random random = new Random(1);
        ByteMap model = ByteMap.onHeap();
        Path file = folder.resolve("0.db");
        for (int life = 1; life <= 8; life++) {
            try (Database database = Database.open(file, 1)) {
                ByteMap map = database.map("m");
                for (int step = 0; step < 3000; step++) {
                    byte[] key = Ints.toByteArray(random.nextInt(400));
                    byte[] value = random.nextInt(3) == 0 ? null : new byte[random.nextInt(4) * 200];
                    assertThat(map.change(key, value)).isEqualTo(model.change(key, value));
                    if (step % 100 == 99) {
                        database.commit();
                        byte[] to = random.nextBoolean() ? null : Ints.toByteArray(Ints.fromByteArray(key) + 100);
                        assertThat(text(map.between(key, to))).isEqualTo(text(model.between(key, to)));
                    }
                }
                file = life % 2 == 0 ? file : crash(file, folder.resolve(life + ".db"));
            }
        }
        try (Database database = Database.open(file, 1)) {
            assertThat(text(database.map("m").all())).isNotEmpty().isEqualTo(text(model.all()));
        }
    }

    private static List<String> text(Iterable<Map.Entry<byte[], byte[]>> entries) {
        return Streams.stream(entries)
                .map(entry -> Ints.fromByteArray(entry.getKey()) + "=" + entry.getValue().length)
                .toList();
    }

    private static Path log(Path file) {
        return Path.of(file + ".log");
    }

    /** Copies an open database, as a crash would leave it. */
    private static Path crash(Path file, Path copy) throws IOException {
        Files.copy(log(file), log(copy), StandardCopyOption.REPLACE_EXISTING);
        return Files.copy(file, copy, StandardCopyOption.REPLACE_EXISTING);
    }

    /** Commits three times ten entries, all equally long, and crashes. */
    private Path crashAfterThreeCommits() throws IOException {
        Path file = folder.resolve("open.db");
        try (Database database = Database.open(file, 1)) {
            for (int i = 1; i <= 30; i++) {
                database.map("m").set(Ints.toByteArray(i), Ints.toByteArray(-i));
                if (i % 10 == 0) {
                    database.commit();
                }
            }
            return crash(file, folder.resolve("crashed.db"));
        }
    }

    @Test
    void aCommitThatIsCutShortAnywhereIsAbsentAndLaterOnesAreKept() throws IOException {
        Path crashed = crashAfterThreeCommits();
        byte[] whole = Files.readAllBytes(log(crashed));
        int commit = whole.length / 3;
        for (int cut = commit; cut < whole.length; cut += 7) {
            Path file = crash(crashed, folder.resolve(cut + ".db"));
            byte[] torn = Arrays.copyOf(whole, cut);
            Files.write(log(file), cut % 2 == 0 ? torn : Arrays.copyOf(torn, (cut / commit + 1) * commit));
            try (Database database = Database.open(file, 1)) {
                database.map("m").set(new byte[1], new byte[1]);
                database.commit();
                assertThat(entries(crash(file, folder.resolve(cut + "-again.db"))))
                        .isEqualTo(cut / commit * 10 + 1);
            }
        }
    }

    @Test
    void aLogThatIsDamagedBeforeItsLastCommitOrMissingIsRefused() throws IOException {
        Path file = crashAfterThreeCommits();
        byte[] whole = Files.readAllBytes(log(file));
        for (int at = 0; at < whole.length / 3 * 2; at += 3) {
            byte[] damaged = whole.clone();
            damaged[at] ^= (byte) (1 << (at % 8));
            Files.write(log(file), damaged);
            assertThatThrownBy(() -> Database.open(file, 1)).hasMessageStartingWith(log(file) + " is damaged");
            assertThat(log(file)).hasBinaryContent(damaged);
        }
        Files.delete(log(file));
        assertThatThrownBy(() -> Database.open(file, 1)).hasMessageStartingWith(log(file) + " is missing");
    }

    @Test
    void aLogThatTheTreesAlreadyHoldChangesNothing() throws IOException {
        Path file = crashAfterThreeCommits();
        byte[] whole = Files.readAllBytes(log(file));
        assertThat(entries(file)).isEqualTo(30);
        assertThat(log(file)).isEmptyFile();
        Files.write(log(file), whole);
        assertThat(entries(file)).isEqualTo(30);
    }

    @Test
    void damageAnywhereIsFoundOnOpeningAndLeftAsItIs() throws IOException {
        Path file = folder.resolve("a.db");
        byte[] whole = fill(file, 300);
        Random random = new Random(1);
        for (int round = 0; round < 100; round++) {
            int at = round == 0 ? 0 : random.nextInt(whole.length);
            byte[] damaged = Arrays.copyOf(whole, round % 2 == 0 ? at : whole.length);
            if (round % 2 == 1) {
                damaged[at] ^= (byte) (1 << random.nextInt(8));
            }
            Files.write(file, damaged);
            assertThatThrownBy(() -> Database.open(file, 1)).hasMessageStartingWith(file + " is damaged");
            assertThat(file).hasBinaryContent(damaged);
        }
    }

    @Test
    void aFileThatHasGoneIsNotMadeAnew() throws IOException {
        Path file = folder.resolve("a.db");
        assertThat(fill(file, 1)).isNotEmpty();
        Files.delete(file);
        assertThatThrownBy(() -> Database.open(file, 1)).hasMessageStartingWith(file + " is missing");
    }

    @Test
    void aNewerFormatIsRefusedAndLeftAsItIs() {
        Path file = folder.resolve("a.db");
        try (Database database = Database.open(file, 2)) {
            database.commit();
        }
        assertThatThrownBy(() -> Database.open(file, 1))
                .hasMessageContaining("has format 2, and this Kith reads up to 1");
        Database.open(file, 2).close();
    }

    @Test
    void aFileInUseOrOfAnotherKindIsRefusedByName() throws IOException {
        Path file = folder.resolve("a.db");
        try (Database database = Database.open(file, 1)) {
            database.commit();
            assertThatThrownBy(() -> Database.open(file, 1)).hasMessageStartingWith(file + " is in use");
        }
        Path text = Files.writeString(folder.resolve("b.db"), "not a database".repeat(100));
        assertThatThrownBy(() -> Database.open(text, 1)).hasMessageStartingWith(text + " is damaged");
    }
}
