package org.kith.shell.command.builtin;

import org.kith.shell.interpreter.Builtin;
import org.kith.shell.interpreter.Interpreter;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import picocli.CommandLine.Command;

@Command(name = "exit", aliases = "quit", description = "Leave the shell, and stop its testbed.")
public final class ExitCommand implements Builtin {
    @Override
    public Reply run(Interpreter shell) {
        shell.end();
        return Reply.of(Json::object, page -> {});
    }
}
