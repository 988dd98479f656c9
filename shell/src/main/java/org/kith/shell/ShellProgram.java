package org.kith.shell;

import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.shell.command.Session;
import org.kith.shell.command.Shell;
import org.kith.shell.input.Pipe;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Status;
import org.kith.storage.text.TextFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "shell", description = "Launch a testbed, and run commands on it from a prompt or a script.")
final class ShellProgram implements Program {
    @Mixin
    TestbedFlags testbed;

    @Option(
            names = {"-c", "--command"},
            paramLabel = "COMMAND",
            description = "Run this and leave. May be repeated, and runs before a script.")
    List<String> commands = new ArrayList<>();

    @Option(names = "--keep-going", description = "Go on after a command has failed.")
    boolean keepGoing;

    @Parameters(paramLabel = "SCRIPT", arity = "0..1", description = "A file of commands, or - for standard input.")
    @Nullable
    Path script;

    @Mixin
    JsonOption json;

    @Override
    public Status run(Printer printer) {
        boolean dash = script != null && script.toString().equals("-");
        // Read first, so that a mistyped name does not cost a launch.
        String text = script == null || dash ? "" : TextFile.read(script, printer::warn);
        try (Session session = Session.launch(testbed.options(), printer)) {
            var shell = new Shell(session, printer, keepGoing);
            commands.forEach(command -> shell.run(new StringReader(command), ""));
            shell.run(new StringReader(text), String.valueOf(script));
            if (dash || (script == null && commands.isEmpty())) {
                if (printer.console().isInteractive()) {
                    shell.interact();
                } else {
                    shell.run(Pipe.open(printer.console().in(), printer::warn), Pipe.NAME);
                }
            }
            return shell.status();
        }
    }
}
