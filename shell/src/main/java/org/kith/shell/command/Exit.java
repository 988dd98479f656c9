package org.kith.shell.command;

import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import picocli.CommandLine.Command;

@Command(name = "exit", aliases = "quit", description = "Leave the shell, and stop its testbed.")
final class Exit implements Builtin {
    @Override
    public Reply run(Shell shell) {
        shell.end();
        return Reply.of(Json::object, page -> {});
    }
}
