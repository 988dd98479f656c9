package org.kith.shell.command.faults;

import org.kith.shell.output.Reply;
import org.kith.shell.session.TestbedAction;
import org.kith.shell.session.TestbedSession;
import picocli.CommandLine.Command;

@Command(name = "heal", description = "End all partitions and all loss. The rings then merge by themselves.")
public final class HealCommand implements TestbedAction {
    @Override
    public Reply onTestbed(TestbedSession session) {
        session.testbed().weather().heal();
        return Reply.line("healed");
    }
}
