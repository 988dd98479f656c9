package org.kith.overlay.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
