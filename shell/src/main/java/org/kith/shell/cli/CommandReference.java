package org.kith.shell.cli;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ListMultimap;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kith.shell.command.Commands;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Writes the command reference from the Picocli models that also parse the commands. */
public final class CommandReference {
    private static final CharMatcher MARKUP = CharMatcher.anyOf("\\*_<>|$[]");

    private final StringBuilder text = new StringBuilder();

    private CommandReference() {}

    /** Of {@code kith} itself and of its shell. */
    public static String markdown(CommandSpec program) {
        var manual = new CommandReference();
        ListMultimap<String, CommandSpec> topics = Commands.TABLE.byTopic();
        List<CommandSpec> programs = leaves(program).toList();
        manual.paragraph("# Command reference");
        manual.paragraph(
                "Written by `./kith reference > docs/commands.md`. [shell.md](shell.md) has the language around"
                        + " the commands, and their JSON.");
        manual.text.append("| topic | commands |\n|---|---|\n");
        manual.contents("command line", programs);
        topics.asMap().forEach(manual::contents);
        manual.text.append('\n');
        manual.paragraph("## The command line");
        manual.paragraph("All take `--help`, and `--debug` for stack traces.");
        programs.forEach(manual::command);
        topics.asMap().forEach((topic, commands) -> {
            manual.paragraph("## In the shell: " + topic);
            commands.forEach(manual::command);
        });
        return manual.text.toString().stripTrailing() + "\n";
    }

    private static Stream<CommandSpec> leaves(CommandSpec command) {
        return command.subcommands().isEmpty()
                ? Stream.of(command)
                : command.subcommands().values().stream().distinct().flatMap(sub -> leaves(sub.getCommandSpec()));
    }

    private void contents(String topic, Collection<CommandSpec> commands) {
        String links = commands.stream()
                .map(command -> "[" + name(command) + "](#" + name(command).replace(' ', '-') + ")")
                .collect(Collectors.joining(", "));
        text.append("| " + topic + " | " + links + " |\n");
    }

    private void command(CommandSpec command) {
        List<ArgSpec> arguments = Stream.<ArgSpec>concat(
                        command.positionalParameters().stream(), command.options().stream())
                .filter(argument -> !argument.hidden() && !argument.inherited())
                .toList();
        paragraph("### " + name(command));
        paragraph("    " + name(command) + (arguments.stream().anyMatch(ArgSpec::isOption) ? " [FLAG]..." : "")
                + command.positionalParameters().stream()
                        .map(CommandReference::synopsis)
                        .collect(Collectors.joining()));
        paragraph(prose(command.usageMessage().description()));
        if (!arguments.isEmpty()) {
            text.append("| argument | meaning |\n|---|---|\n");
            arguments.forEach(argument -> text.append(
                    "| `" + label(argument).replace("|", "\\|") + "` | " + prose(argument.description()) + " |\n"));
            text.append('\n');
        }
        paragraph(prose(command.usageMessage().footer()));
    }

    private static String synopsis(PositionalParamSpec argument) {
        String label = argument.arity().min() == 0 ? "[" + argument.paramLabel() + "]" : argument.paramLabel();
        return " " + label + (argument.isMultiValue() ? "..." : "");
    }

    private static String label(ArgSpec argument) {
        if (argument instanceof OptionSpec flag) {
            return String.join(", ", flag.names())
                    + (flag.arity().max() == 0
                            ? ""
                            : " " + flag.paramLabel() + (flag.arity().max() > 1 ? "..." : ""));
        }
        return argument.paramLabel();
    }

    private static String name(CommandSpec command) {
        return command.qualifiedName().strip();
    }

    /** Picocli leaves the line breaks of a footer as {@code %n}. */
    private static String prose(String[] lines) {
        String plain = CharMatcher.whitespace()
                .trimAndCollapseFrom(String.join(" ", lines).replace("%n", " "), ' ');
        var escaped = new StringBuilder();
        plain.chars()
                .forEach(c ->
                        escaped.append(MARKUP.matches((char) c) ? "\\" : "").append((char) c));
        return escaped.toString();
    }

    private void paragraph(String paragraph) {
        text.append(paragraph.isEmpty() ? "" : paragraph + "\n\n");
    }
}
