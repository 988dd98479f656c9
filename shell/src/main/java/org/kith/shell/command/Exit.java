package org.kith.shell.command;

import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import picocli.CommandLine.Command;

@Command(name = "exit", aliases = "quit", description = "Stop the nodes and leave the shell.")
final class Exit implements Action {
    @Override
    public Reply run(Session session) {
        session.end();
        return Reply.of(Json::object, page -> {});
    }
}
