package org.kith.shell.cli;

import java.nio.file.Path;
import java.util.List;
import org.kith.shell.command.Commands;
import org.kith.shell.format.Format;
import org.kith.shell.interpreter.Interpreter;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Status;
import org.kith.shell.session.Session;
import org.kith.storage.text.TextFile;
import org.kith.testbed.TestbedOptions;
import picocli.CommandLine.Command;

@Command(
        name = "demo",
        description = "Launch 64 nodes, query the samples, find paths, count hops, and survive a crash.")
final class DemoProgram implements Program {
    @Override
    public Status run(Printer printer) {
        try (var files = new DemoFiles()) {
            return run(files, printer);
        }
    }

    private static Status run(DemoFiles root, Printer printer) {
        Path script = root.resolve("samples/demo.kith");
        String text = TextFile.read(script, printer::warn);
        var options = new TestbedOptions()
                .topology(root.resolve("topologies/top-down-64.brite"))
                .load(List.of(root.resolve("samples/*.ttl")));
        printer.note("$ kith shell --topology topologies/top-down-64.brite --load samples/*.ttl");
        try (Session session = TestbedLauncher.launch(options, printer)) {
            var shell = new Interpreter(Commands.TABLE, session, session.files(), printer, Format.TABLE, false);
            shell.demonstrate(text, script.toString());
            if (shell.status() == Status.DONE && printer.console().isInteractive()) {
                printer.note("\n");
                shell.interact();
            }
            return shell.status();
        }
    }
}
