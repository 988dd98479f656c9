package org.kith.shell.command;

import com.google.common.collect.Lists;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.shell.input.Syntax;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "help", description = "List the commands, or explain one.")
final class Help {
    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "COMMAND", arity = "0..1", description = "The command to explain.")
    @Nullable
    String name;

    Reply reply() {
        CommandLine shell = spec.parent().commandLine();
        if (name != null) {
            return Syntax.usage(Commands.named(shell, name));
        }
        List<List<String>> rows = shell.getSubcommands().values().stream()
                .distinct()
                .map(command -> List.of(
                        command.getCommandName(),
                        command.getCommandSpec().usageMessage().description()[0]))
                .toList();
        return Reply.of(
                () -> Json.object(
                        "commands",
                        Lists.transform(rows, row -> Json.object("name", row.get(0), "summary", row.get(1)))),
                page -> {
                    page.table(List.of("command", "what it does"), rows);
                    page.line("SPARQL runs as you type it, over any number of lines: SELECT * { ?s ?p ?o } LIMIT 5");
                    page.line("'help COMMAND' shows a command's flags.");
                });
    }
}
