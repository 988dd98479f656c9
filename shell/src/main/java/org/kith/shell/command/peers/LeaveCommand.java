package org.kith.shell.command.peers;

import org.jspecify.annotations.Nullable;
import org.kith.overlay.service.Group;
import org.kith.shell.command.faults.RetireCommand;
import org.kith.shell.output.Reply;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "leave", description = "Leave a peer group, and withdraw what the node keeps alive there.")
public final class LeaveCommand implements ServiceAction {
    @Parameters(paramLabel = "GROUP", arity = "0..1", description = "Default: the current group.")
    @Nullable
    String word;

    @Option(
            names = "--node",
            paramLabel = "NODE",
            description = "Take this node out of the overlay instead, as 'retire' does.")
    @Nullable
    String node;

    @Override
    public Reply run(Session session) {
        if (node != null && word != null) {
            throw new UsageException("leave takes a group or --node, not both");
        }
        return node != null ? session.perform(RetireCommand.of(node)) : ServiceAction.super.run(session);
    }

    @Override
    public Reply run(Session session, ServiceCalls calls) {
        if (word != null
                && !calls.joined().contains(new Group(word))
                && session.suggestions().values("NODE", word).contains(word)) {
            throw new UsageException(
                    word + " is a node, and leave acts on groups; 'retire " + word + "' takes it out of the overlay");
        }
        Group group = calls.group(word);
        calls.await((services, meter) -> services.groups().leave(group, meter));
        if (session.group().equals(group)) {
            session.changeTo(Group.WORLD);
        }
        String name = session.name();
        return Reply.line(name + " has left " + group, "name", group.name());
    }
}
