package org.kith.shell.command;

import java.util.List;
import org.kith.shell.output.Reply;
import org.kith.testbed.Member;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "kill", description = "Crash nodes at one instant. They keep what a disk would, for 'start'.")
final class Kill implements TestbedAction {
    @Mixin
    Choice choice;

    @Override
    public Reply onTestbed(TestbedSession session) {
        List<Member> victims = choice.members(session, "kill");
        session.testbed().population().kill(victims);
        return Choice.reply("killed", victims).warning(session.leaveDeadNode());
    }
}
