package org.kith.shell.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.link.OverlayKey;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Status;
import org.kith.shell.output.UsageException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "keygen", description = "Make a key, with which --key seals all traffic of an overlay.")
final class KeygenProgram implements Program {
    @Parameters(
            paramLabel = "FILE",
            arity = "0..1",
            description = "A new file, which only you can read. Default: standard output.")
    @Nullable
    Path file;

    @Option(names = "--out", paramLabel = "FILE", description = "The same as FILE.")
    @Nullable
    Path out;

    @Mixin
    JsonFlag json;

    @Override
    public Status run(Printer printer) {
        if (file != null && out != null) {
            throw new UsageException("give FILE or --out, not both");
        }
        Path target = file != null ? file : out;
        OverlayKey key = OverlayKey.generate();
        if (target == null || target.toString().equals("-")) {
            return printer.print("keygen", Reply.line(key.text(), "key", key.text()));
        }
        key.write(target);
        return printer.print(
                "keygen",
                Reply.line(
                        "wrote key " + key.fingerprint() + " to " + target
                                + "; give it to every node and shell with --key",
                        "file",
                        target.toString(),
                        "fingerprint",
                        key.fingerprint()));
    }
}
