package org.kith.shell.command;

import java.util.List;
import org.kith.overlay.KithException;
import org.kith.shell.output.Reply;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "partition", description = "Cut some nodes off from all others; by default a random half.")
final class Partition implements TestbedAction {
    @Mixin
    Choice choice;

    @Override
    public Reply onTestbed(TestbedSession session) {
        Testbed testbed = session.testbed();
        int up = testbed.members().size();
        List<Member> side = choice.isEmpty() && up > 1
                ? testbed.population().draw(up / 2, session.current())
                : up > 1 ? choice.members(session, "partition") : testbed.members();
        if (side.containsAll(testbed.members())) {
            throw new KithException("a partition needs a node on either side");
        }
        testbed.weather().partition(side);
        return Choice.reply("separated", side);
    }
}
