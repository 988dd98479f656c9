package org.kith.shell.command.builtin;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.shell.input.Syntax;
import org.kith.shell.interpreter.Builtin;
import org.kith.shell.interpreter.Interpreter;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;

@Command(name = "help", description = "List the commands, or explain one.")
public final class HelpCommand implements Builtin {
    @Parameters(paramLabel = "COMMAND", arity = "0..1", description = "The command to explain.")
    @Nullable
    String name;

    private record Entry(String name, String summary, String topic) {}

    @Override
    public Reply run(Interpreter shell) {
        if (name != null) {
            return Syntax.usage(shell.commands().explained(name));
        }
        List<List<String>> rows = new ArrayList<>();
        List<Entry> entries = new ArrayList<>();
        shell.commands().byTopic().asMap().forEach((topic, commands) -> {
            String first = topic;
            for (CommandSpec command : commands) {
                String summary = command.usageMessage().description()[0];
                rows.add(List.of(first, command.name(), summary));
                entries.add(new Entry(command.name(), summary, topic));
                first = "";
            }
        });
        return Reply.of(() -> Json.object("commands", entries), page -> {
            page.table(List.of("topic", "command", "what it does"), rows);
            page.line("SPARQL runs as you type it: SELECT * { ?s ?p ?o } LIMIT 5");
            page.line("'help COMMAND' shows a command's flags, and 'man' variables, pipes and keys.");
        });
    }
}
