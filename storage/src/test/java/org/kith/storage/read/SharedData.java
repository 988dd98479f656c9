package org.kith.storage.read;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The published RDF beside the checkout. Tests that need it are skipped where it is absent. */
public final class SharedData {
    private SharedData() {}

    public static Path path(String name) {
        Path path = Path.of(System.getProperty("kith.root", "."), "..", "shared", "data", "rdf", name);
        assumeTrue(Files.exists(path), "the shared data is absent: " + path);
        return path.toAbsolutePath().normalize();
    }
}
