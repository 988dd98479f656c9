package org.kith.shell.cli;

import com.google.common.base.Stopwatch;
import org.kith.shell.command.data.LoadCommand;
import org.kith.shell.interpreter.LocalFiles;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Text;
import org.kith.shell.session.TestbedSession;
import org.kith.testbed.Testbed;
import org.kith.testbed.TestbedOptions;
import org.kith.testbed.Transport;

/** Launches a testbed for a program, and says on standard error what came up. */
final class TestbedLauncher {
    private TestbedLauncher() {}

    static TestbedSession launch(TestbedOptions options, Printer printer) {
        Stopwatch watch = Stopwatch.createStarted();
        Testbed testbed = Testbed.launch(options, printer::progress);
        testbed.warnings().forEach(printer::warn);
        printer.note(Text.count(testbed.members().size(), "node") + " in "
                + Text.count(testbed.domains().size(), "domain")
                + " on " + testbed.transport() + (testbed.transport() == Transport.SIM ? " (simulated)" : " (ZeroMQ)")
                + " with " + testbed.routing().name() + " routing, ready in "
                + Text.decimal(watch.elapsed().toMillis() / 1e3, 1) + " s");
        var session = new TestbedSession(testbed, new LocalFiles(printer, true));
        testbed.firstLoad().ifPresent(load -> printer.note(LoadCommand.report(session, load, false)));
        return session;
    }
}
