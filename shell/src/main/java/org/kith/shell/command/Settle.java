package org.kith.shell.command;

import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.storage.standalone.StandaloneNode;
import picocli.CommandLine.Command;

@Command(name = "settle", description = "Wait until neighbours are found, tables are built and keys have moved.")
final class Settle implements Action {
    @Override
    public Reply run(Session session) {
        session.standalone()
                .ifPresentOrElse(StandaloneNode::settle, () -> session.testbed().settle(session.progress()));
        return Reply.of(Json::object, page -> page.line("settled"));
    }
}
