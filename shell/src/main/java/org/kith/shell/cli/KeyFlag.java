package org.kith.shell.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.link.OverlayKey;
import org.kith.shell.output.Printer;
import picocli.CommandLine.Option;

/** The flag by which nodes and their shells encrypt their traffic. */
final class KeyFlag {
    @Option(
            names = "--key",
            paramLabel = "FILE",
            description = "The overlay's key, from kith keygen. It seals all traffic between nodes and shells.")
    @Nullable
    Path file;

    @Nullable
    OverlayKey read(Printer printer) {
        return file == null ? null : OverlayKey.read(file, printer::warn);
    }
}
