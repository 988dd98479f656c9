package org.kith.testbed.topology;

import java.nio.file.Path;
import org.kith.storage.text.TextFile;

/** Files in the format of the BRITE topology generator. */
public final class Brite {
    private Brite() {}

    /**
     * Reads what BRITE's Java or C++ version wrote, also after editing by hand.
     *
     * @throws KithException with the file, the line and the cause, when it is no valid topology
     */
    public static Topology read(Path file) {
        // A guessed encoding can change only labels and comments, which are not kept.
        return BriteReader.read(file.toString(), TextFile.read(file, guess -> {}));
    }

    /** Generates a topology and appends it in BRITE's format. Returns what was appended. */
    public static Topology generate(Model model, long seed, StringBuilder out) {
        Topology topology = model.generate(seed);
        BriteWriter.write(model, topology, out);
        return topology;
    }
}
