package org.kith.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;

/**
 * A testbed of three nodes in format 1. The first release inserted {@code <urn:sN> <urn:p> N} for N from 0 to 99 and one
 * quad in {@code <urn:g>}, and was closed. It then inserted 100 to 119, deleted 0, and was killed with those in its logs.
 */
final class FormerRelease {
    private FormerRelease() {}

    /** Leaves holes for zeros, since TDB2's files are large and nearly empty. */
    static Path unpack(Path into) throws IOException {
        try (var tar = new TarArchiveInputStream(
                new XZCompressorInputStream(FormerRelease.class.getResourceAsStream("format1.tar.xz")))) {
            byte[] zeros = new byte[4096];
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                Path path = into.resolve(entry.getName());
                if (entry.isDirectory()) {
                    Files.createDirectories(path);
                    continue;
                }
                try (var file = new RandomAccessFile(path.toFile(), "rw")) {
                    long at = 0;
                    for (byte[] page = tar.readNBytes(zeros.length);
                            page.length > 0;
                            page = tar.readNBytes(zeros.length)) {
                        if (!Arrays.equals(page, zeros)) {
                            file.seek(at);
                            file.write(page);
                        }
                        at += page.length;
                    }
                    file.setLength(at);
                }
            }
        }
        return into.resolve("data");
    }

    static Run shell(Path data, String... commands) {
        return Run.piped(String.join("\n", commands), "shell", "--transport", "sim", "--json", "--data", data);
    }

    static void assertWhole(Path data) {
        Run run = shell(
                data,
                "settle",
                "check",
                "ASK { GRAPH <urn:g> { <urn:a> <urn:p> 01 } }",
                "SELECT (SUM(?o) + COUNT(*) AS ?n) { ?s <urn:p> ?o }");
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.result(2).get("boolean").getAsBoolean()).isTrue();
        assertThat(Counts.of(run)).isEqualTo(119 * 120 / 2 + 119);
    }
}
