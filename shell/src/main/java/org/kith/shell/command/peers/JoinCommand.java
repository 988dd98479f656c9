package org.kith.shell.command.peers;

import org.kith.overlay.service.Group;
import org.kith.shell.output.Reply;
import org.kith.shell.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "join", description = "Join a peer group, and make it the current one.")
public final class JoinCommand implements ServiceAction {
    @Parameters(paramLabel = "GROUP", description = "A name that 'groups' lists.")
    String word;

    @Override
    public Reply run(Session session, ServiceCalls calls) {
        Group group = calls.group(word);
        boolean joined = calls.get((services, meter) -> services.groups().join(group, meter));
        session.changeTo(group);
        String name = session.name();
        return Reply.line(
                name + (joined ? " has joined " : " was already in ") + group + ", now its current group",
                "name",
                group.name(),
                "joined",
                joined);
    }
}
