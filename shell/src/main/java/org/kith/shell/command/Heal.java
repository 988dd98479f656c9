package org.kith.shell.command;

import org.kith.shell.output.Reply;
import picocli.CommandLine.Command;

@Command(name = "heal", description = "End all partitions and all loss. The rings then merge by themselves.")
final class Heal implements TestbedAction {
    @Override
    public Reply onTestbed(TestbedSession session) {
        session.testbed().weather().heal();
        return Reply.line("healed");
    }
}
