package org.kith.shell.command.faults;

import java.util.List;
import org.kith.shell.output.Reply;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.Action;
import org.kith.shell.session.NodeSession;
import org.kith.shell.session.TestbedSession;
import org.kith.testbed.Member;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "retire", description = "Take nodes out of the overlay for good. They hand their records over first.")
public final class RetireCommand implements Action {
    @Mixin
    NodeSelection selection = new NodeSelection();

    /** As if that one name had been typed. */
    public static Action of(String node) {
        var retire = new RetireCommand();
        retire.selection.names = List.of(node);
        return retire;
    }

    @Override
    public Reply onNode(NodeSession session) {
        String name = session.name();
        if (!selection.names.equals(List.of(name))) {
            throw new UsageException("over --connect only the node itself can retire: 'retire " + name + "'");
        }
        session.node().retire();
        return Reply.line("retired " + name + "; its process can be stopped now", "retired", List.of(name));
    }

    @Override
    public Reply onTestbed(TestbedSession session) {
        List<Member> members = selection.members(session, "retire");
        List<String> moved;
        try {
            members.forEach(session.testbed().population()::retire);
        } finally {
            moved = session.leaveDeadNode();
        }
        return NodeSelection.reply("retired", members).warning(moved);
    }
}
