package org.kith.shell.command.faults;

import org.kith.shell.output.Reply;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.TestbedAction;
import org.kith.shell.session.TestbedSession;
import org.kith.testbed.Population;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "restart", description = "Crash nodes at one instant, and start each again with what it had kept.")
public final class RestartCommand implements TestbedAction {
    @Mixin
    NodeSelection selection;

    @Option(names = "--all", description = "Every node, up or down.")
    boolean all;

    @Override
    public Reply onTestbed(TestbedSession session) {
        if (all && !selection.isEmpty()) {
            throw new UsageException("restart takes --all or some nodes, not both");
        }
        Population population = session.testbed().population();
        try {
            return NodeSelection.reply(
                    "restarted",
                    population.restart(all ? population.everyone() : selection.members(session, "restart")));
        } finally {
            session.moveTo(population.named(session.name()));
        }
    }
}
