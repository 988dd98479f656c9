package org.kith.shell.command.peers;

import org.kith.overlay.KithException;
import org.kith.overlay.service.Group;
import org.kith.shell.output.Reply;
import org.kith.shell.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "chpgrp", description = "Choose the group in which the current node searches, shares and sends.")
public final class ChpgrpCommand implements ServiceAction {
    @Parameters(paramLabel = "GROUP", arity = "0..1", description = "One that the node is in. Default: world.")
    String word = Group.WORLD.name();

    @Override
    public Reply run(Session session, ServiceCalls calls) {
        Group group = calls.group(word);
        if (!calls.joined().contains(group)) {
            throw new KithException(session.name() + " is not in " + group
                    + (group.isMade() ? "; 'join " + group + "' first" : "; --group looks into another domain"));
        }
        session.changeTo(group);
        return Reply.line("the current group is " + group, "name", group.name());
    }
}
