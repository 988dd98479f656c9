package org.kith.shell.command;

import org.kith.overlay.KithException;
import org.kith.overlay.service.Group;
import org.kith.shell.output.Reply;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "chpgrp", description = "Choose the group in which the current node searches, shares and sends.")
final class ChangeGroup implements ServiceAction {
    @Parameters(paramLabel = "GROUP", arity = "0..1", description = "One that the node is in. Default: world.")
    String word = Group.WORLD.name();

    @Override
    public Reply run(Session session, Errand errand) {
        Group group = errand.group(word);
        if (!errand.joined().contains(group)) {
            throw new KithException(session.name() + " is not in " + group
                    + (group.isMade() ? "; 'join " + group + "' first" : "; --group looks into another domain"));
        }
        session.changeTo(group);
        return Reply.line("the current group is " + group, "name", group.name());
    }
}
