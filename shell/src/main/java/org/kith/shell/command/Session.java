package org.kith.shell.command;

import com.google.common.base.Stopwatch;
import org.kith.overlay.Progress;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Text;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;
import org.kith.testbed.TestbedOptions;
import org.kith.testbed.Transport;

/** What commands work on: a testbed, the node that the shell stands at, and the prefixes that it knows. */
public final class Session implements AutoCloseable {
    private final Testbed testbed;
    private final Progress progress;
    private final Prefixes prefixes = new Prefixes();
    private Member current;
    private boolean ended;

    private Session(Testbed testbed, Progress progress) {
        this.testbed = testbed;
        this.progress = progress;
        this.current = testbed.members().get(0);
    }

    /** Launches a testbed, and says on standard error what came up. */
    public static Session launch(TestbedOptions options, Printer printer) {
        Stopwatch watch = Stopwatch.createStarted();
        Testbed testbed = Testbed.launch(options, printer::progress);
        testbed.warnings().forEach(printer::warn);
        printer.note(Text.count(testbed.members().size(), "node") + " in "
                + Text.count(testbed.domains().size(), "domain")
                + " on " + testbed.transport() + (testbed.transport() == Transport.SIM ? " (simulated)" : " (ZeroMQ)")
                + " with " + testbed.routing().name() + " routing, ready in "
                + Text.decimal(watch.elapsed().toMillis() / 1e3, 1) + " s");
        var session = new Session(testbed, printer::progress);
        testbed.firstLoad().ifPresent(load -> printer.note(Load.conclude(session, load)));
        return session;
    }

    Testbed testbed() {
        return testbed;
    }

    Progress progress() {
        return progress;
    }

    Prefixes prefixes() {
        return prefixes;
    }

    Member current() {
        return current;
    }

    void moveTo(Member member) {
        current = member;
    }

    boolean isEnded() {
        return ended;
    }

    void end() {
        ended = true;
    }

    @Override
    public void close() {
        testbed.close();
    }
}
