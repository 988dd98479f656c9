package org.kith.shell.cli;

import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.transport.Endpoint;
import org.kith.shell.command.Commands;
import org.kith.shell.format.Format;
import org.kith.shell.http.SparqlServer;
import org.kith.shell.input.StandardInput;
import org.kith.shell.input.Syntax;
import org.kith.shell.interpreter.Interpreter;
import org.kith.shell.interpreter.LocalFiles;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Status;
import org.kith.shell.output.UsageException;
import org.kith.shell.remote.RemoteNode;
import org.kith.shell.session.Session;
import org.kith.storage.text.TextFile;
import org.kith.testbed.TestbedOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "shell", description = "Run commands from a prompt or a script, on a new testbed or a running node.")
final class ShellProgram implements Program {
    @Mixin
    TestbedFlags testbed;

    @Mixin
    HttpFlags http;

    @Mixin
    KeyFlag key;

    @Option(names = "--connect", paramLabel = "HOST:PORT", description = "Work at a running node, and launch nothing.")
    @Nullable
    Endpoint connect;

    @Option(
            names = "--format",
            paramLabel = "NAME",
            description = "How answers are shown: ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
    Format format = Format.TABLE;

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
    JsonFlag json;

    @Spec
    CommandSpec spec;

    @Override
    public Status run(Printer printer) {
        boolean dash = script != null && script.toString().equals("-");
        // Read first, so that a mistyped name does not cost a launch.
        String text = script == null || dash ? "" : TextFile.read(script, printer::warn);
        boolean fromInput = dash || (script == null && commands.isEmpty());
        var files = new LocalFiles(printer, fromInput);
        if (format != Format.TABLE) {
            printer.keepOutputForDocuments();
        }
        if (connect != null) {
            for (String mixin : List.of("testbed", "http")) {
                Syntax.refuse(spec, mixin, "is for a testbed, and --connect launches none");
            }
            try (RemoteNode node = RemoteNode.connect(connect, key.read(printer), printer, files)) {
                return run(
                        new Interpreter(Commands.TABLE, node, files, printer, format, keepGoing),
                        text,
                        fromInput,
                        printer);
            }
        }
        if (key.file != null) {
            throw new UsageException(
                    "--key is for --connect; a testbed keeps to this machine, and kith node --slice spreads one");
        }
        if (fromInput && testbed.load.contains(Path.of("-"))) {
            throw new UsageException(
                    "--load - and the commands cannot both come from standard input; pass them with -c");
        }
        TestbedOptions options = testbed.options();
        try (SparqlServer server = http.bind();
                Session session = TestbedLauncher.launch(options, printer)) {
            var shell = new Interpreter(Commands.TABLE, session, files, printer, format, keepGoing);
            if (server == null) {
                return run(shell, text, fromInput, printer);
            }
            // Closed before the testbed too, so that no request outlives the nodes.
            try (server) {
                server.start(List.of(session::withPeer));
                printer.note("serving " + server.url());
                Status status = run(shell, text, fromInput, printer);
                if (shell.shouldContinue() && (keepGoing || !status.isFailure())) {
                    printer.note("the commands are done; serving until Ctrl-C");
                    printer.console().awaitSignal();
                }
                return status;
            }
        }
    }

    private Status run(Interpreter shell, String text, boolean fromInput, Printer printer) {
        commands.forEach(command -> shell.run(new StringReader(command), ""));
        shell.run(new StringReader(text), String.valueOf(script));
        if (fromInput && printer.console().isInteractive()) {
            shell.interact();
        } else if (fromInput) {
            shell.run(StandardInput.open(printer.console().in(), printer::warn), StandardInput.NAME);
        }
        return shell.status();
    }
}
