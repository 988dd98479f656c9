package org.kith.shell.command.builtin;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.shell.input.Syntax;
import org.kith.shell.interpreter.Builtin;
import org.kith.shell.interpreter.Interpreter;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;

@Command(name = "man", description = "Show the manual of the shell's language, or of one command.")
public final class ManCommand implements Builtin {
    private static final String LANGUAGE = """
            Commands
              help                    lists them
              man COMMAND             explains one, or a filter
              SELECT * { ?s ?p ?o }   SPARQL runs as typed, over any number of lines

            Variables
              x = COMMAND             binds a result; SPARQL is a command too
              x = dbr:Saturn          binds an IRI, a number or a "quoted text"
              $x                      its first cell, its only value, or its name
              $x.peers.0.name         a part of it, as --json would show it
              ${x}                    the same in SPARQL, where $x is SPARQL's own
              env, cat x              list the variables, and show one

            Pipes and files
              COMMAND | grep PATTERN  the rows that match, under their heading
              COMMAND | head 5        the first rows; tail gives the last
              COMMAND | wc            how many rows
              COMMAND > FILE          as text, or as .csv, .tsv, .json or .ttl
              COMMAND >> FILE         adds to the file
              Inside SPARQL's brackets, | and > keep their own meaning.

            Keys
              Tab                     completes commands, flags, files, nodes and IRIs
              Alt-Enter               breaks a line without running it
              Up, Ctrl-R              recall and search earlier entries
              Ctrl-C                  cancels the entry or the running command
              Ctrl-D                  leaves
            """;

    @Parameters(paramLabel = "COMMAND", arity = "0..1", description = "A command, or a filter such as grep.")
    @Nullable
    String name;

    @Override
    public Reply run(Interpreter shell) {
        if (name != null && !name.equals("shell")) {
            CommandLine command = shell.commands().explained(name);
            Reply usage = Syntax.usage(command);
            List<String> related = shell.commands().byTopic().asMap().values().stream()
                    .map(topic -> topic.stream().map(CommandSpec::name).toList())
                    .filter(topic -> topic.contains(command.getCommandName()))
                    .flatMap(List::stream)
                    .filter(other -> !other.equals(command.getCommandName()))
                    .toList();
            return Reply.of(
                    usage.json(),
                    usage.text().andThen(page -> page.lines("\nSee also: " + String.join(", ", related))));
        }
        return Reply.of(
                () -> Json.object("help", LANGUAGE),
                page -> LANGUAGE.lines()
                        .forEach(line -> page.row(
                                new Page.Row(line.matches("\\S.*") ? Page.Style.HEADING : Page.Style.PLAIN, line))));
    }
}
