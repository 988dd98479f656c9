package org.kith.shell.command.faults;

import java.util.List;
import org.kith.overlay.KithException;
import org.kith.shell.output.Reply;
import org.kith.shell.session.TestbedAction;
import org.kith.shell.session.TestbedSession;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "partition", description = "Cut some nodes off from all others; by default a random half.")
public final class PartitionCommand implements TestbedAction {
    @Mixin
    NodeSelection selection;

    @Override
    public Reply onTestbed(TestbedSession session) {
        Testbed testbed = session.testbed();
        int up = testbed.members().size();
        List<Member> side = selection.isEmpty() && up > 1
                ? testbed.population().draw(up / 2, session.current())
                : up > 1 ? selection.members(session, "partition") : testbed.members();
        if (side.containsAll(testbed.members())) {
            throw new KithException("a partition needs a node on either side");
        }
        testbed.weather().partition(side);
        return NodeSelection.reply("separated", side);
    }
}
