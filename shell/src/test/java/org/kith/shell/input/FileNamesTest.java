package org.kith.shell.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileNamesTest {
    @TempDir
    Path folder;

    @BeforeEach
    void createFiles() throws IOException {
        Files.createDirectories(folder.resolve("x/y"));
        for (String name : List.of("b.ttl", "a.ttl", "a[1].ttl", "._a.ttl", "x/c.nt", "x/y/d.ttl")) {
            Files.createFile(folder.resolve(name));
        }
    }

    private List<String> expand(String... patterns) {
        return FileNames.expand(Arrays.stream(patterns).map(folder::resolve).toList()).stream()
                .map(file -> folder.relativize(file).toString())
                .toList();
    }

    @Test
    void patternsGiveVisibleFilesInOrderAndOnce() {
        assertThat(expand("b.ttl", "*.ttl")).containsExactly("b.ttl", "a.ttl", "a[1].ttl");
        assertThat(expand("*/*.{nt,ttl}")).containsExactly("x/c.nt");
        assertThat(expand("**/?.ttl")).containsExactly("a.ttl", "b.ttl", "x/y/d.ttl");
    }

    @Test
    void aNameThatExistsIsNoPattern() {
        assertThat(expand("a[1].ttl")).containsExactly("a[1].ttl");
    }

    @Test
    void aPatternThatMatchesNothingIsAnError() {
        assertThatThrownBy(() -> expand("*.rdf")).hasMessageContaining("*.rdf: no file matches");
        assertThatThrownBy(() -> expand("[a")).hasMessageContaining("no valid pattern");
    }

    @Test
    void aTildeIsTheHomeFolder() {
        assertThat(FileNames.path("~/a.ttl")).isEqualTo(FileNames.home().resolve("a.ttl"));
        assertThat(FileNames.path("~a.ttl")).isEqualTo(Path.of("~a.ttl"));
    }
}
