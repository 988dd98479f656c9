package org.kith.shell.cli;

import org.kith.shell.command.overlay.HopsCommand;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Status;
import org.kith.shell.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "hops", description = "Launch a testbed, and count the hops between random nodes.")
final class HopsProgram implements Program {
    @Mixin
    TestbedFlags testbed;

    @Mixin
    HopsCommand hops;

    @Mixin
    JsonFlag json;

    @Override
    public Status run(Printer printer) {
        hops.check();
        try (Session session = TestbedLauncher.launch(testbed.options().storage(false), printer)) {
            return printer.print("hops", session.perform(hops));
        }
    }
}
