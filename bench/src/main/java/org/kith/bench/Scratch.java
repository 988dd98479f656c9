package org.kith.bench;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Scanner;

/** A temporary folder, which goes with all that it holds. */
record Scratch(Path path) implements AutoCloseable {
    static Scratch create() {
        try {
            return new Scratch(Files.createTempDirectory("kith-bench-"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The space that its files take. TDB2's are sparse, and Java knows only their lengths, so this asks du. */
    long diskBytes() {
        try {
            Process du = new ProcessBuilder("du", "-sk", path.toString())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            try (Scanner output = new Scanner(du.getInputStream(), StandardCharsets.UTF_8)) {
                return 1024 * output.nextLong();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try {
            MoreFiles.deleteRecursively(path, RecursiveDeleteOption.ALLOW_INSECURE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
