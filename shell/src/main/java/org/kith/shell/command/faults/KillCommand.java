package org.kith.shell.command.faults;

import java.util.List;
import org.kith.shell.output.Reply;
import org.kith.shell.session.TestbedAction;
import org.kith.shell.session.TestbedSession;
import org.kith.testbed.Member;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "kill", description = "Crash nodes at one instant. They keep what a disk would, for 'start'.")
public final class KillCommand implements TestbedAction {
    @Mixin
    NodeSelection selection;

    @Override
    public Reply onTestbed(TestbedSession session) {
        List<Member> victims = selection.members(session, "kill");
        session.testbed().population().kill(victims);
        return NodeSelection.reply("killed", victims).warning(session.leaveDeadNode());
    }
}
