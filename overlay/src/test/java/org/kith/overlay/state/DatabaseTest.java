package org.kith.overlay.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Ints;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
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
            NavigableMap<byte[], byte[]> map = database.map("m");
            for (int i = 0; i < 500; i++) {
                byte[] key = new byte[1 + random.nextInt(3)];
                random.nextBytes(key);
                sorted.add(key);
                map.put(key, key);
            }
            database.commit();
            map.put(new byte[9], new byte[0]);
        }
        try (Database database = Database.open(file, 1)) {
            assertThat(List.copyOf(database.map("m").keySet())).containsExactlyElementsOf(sorted);
        }
    }

    /** Fills a map, and returns the file as it then is. */
    private static byte[] fill(Path file, int entries) throws IOException {
        try (Database database = Database.open(file, 1)) {
            NavigableMap<byte[], byte[]> map = database.map("m");
            for (int i = 0; i < entries; i++) {
                map.put(Ints.toByteArray(i * 0x9e3779b9), new byte[i % 500 == 0 ? 100_000 : 50]);
            }
            database.commit();
        }
        return Files.readAllBytes(file);
    }

    private static int entries(Path file) {
        try (Database database = Database.open(file, 1)) {
            return List.copyOf(database.map("m").values()).size();
        }
    }

    @Test
    void aCommitThatIsCutShortAnywhereIsWholeOrAbsent() throws IOException {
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
