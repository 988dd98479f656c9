package org.kith.shell;

import org.kith.shell.command.Hops;
import org.kith.shell.command.Session;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Status;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "hops", description = "Launch a testbed, and count the hops between random nodes.")
final class HopsProgram implements Program {
    @Mixin
    TestbedFlags testbed;

    @Mixin
    Hops hops;

    @Mixin
    JsonOption json;

    @Override
    public Status run(Printer printer) {
        hops.check();
        try (Session session = TestbedLauncher.launch(testbed.options().storage(false), printer)) {
            return printer.print("hops", session.perform(hops));
        }
    }
}
