package org.kith.shell.interpreter;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.kith.shell.input.Redirection;
import org.kith.shell.input.Syntax;
import org.kith.shell.output.UsageException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The commands that a shell knows, by topic, in the order in which help lists them. */
public record CommandTable(List<Topic> topics) {
    /** A heading in help, and the Picocli classes of its commands. */
    public record Topic(String name, List<Class<?>> commands) {
        public static Topic of(String name, Class<?>... commands) {
            return new Topic(name, List.of(commands));
        }
    }

    /** The nameless parent of all commands, from which they inherit {@code --help}. */
    @Command(name = "")
    static final class Root {
        @Option(
                names = {"-h", "--help"},
                usageHelp = true,
                hidden = true,
                scope = ScopeType.INHERIT)
        boolean help;
    }

    /** A new one for each caller, since a parser holds the flags that it read last. */
    CommandLine parser() {
        var root = new CommandLine(new Root());
        topics.forEach(topic -> topic.commands().forEach(root::addSubcommand));
        return Syntax.configure(root);
    }

    /** All commands, and the filters. */
    public ListMultimap<String, CommandSpec> byTopic() {
        ListMultimap<String, CommandSpec> specs = LinkedListMultimap.create();
        Map<String, CommandLine> commands = parser().getSubcommands();
        for (Topic topic : topics) {
            for (Class<?> type : topic.commands()) {
                String name = type.getAnnotation(Command.class).name();
                specs.put(topic.name(), requireNonNull(commands.get(name)).getCommandSpec());
            }
        }
        Syntax.of(new Filters())
                .getSubcommands()
                .values()
                .forEach(filter -> specs.put("filters", filter.getCommandSpec()));
        return specs;
    }

    /** The command or filter of that name, for its help. */
    public CommandLine explained(String name) {
        return named(Redirection.FILTERS.contains(name) ? Syntax.of(new Filters()) : parser(), name);
    }

    /** The command of that name, or a usage error that suggests the nearest. */
    static CommandLine named(CommandLine shell, String name) {
        CommandLine command = shell.getSubcommands().get(name);
        if (command != null) {
            return command;
        }
        if (Redirection.FILTERS.contains(name) || name.isEmpty()) {
            throw new UsageException("a filter or a file needs a command in front of it, as in: nodes | head");
        }
        if (Syntax.continuesQuery(name)) {
            throw new UsageException(
                    "'" + Ascii.truncate(name, 40, "...")
                            + "' continues a query, but none is open; at the prompt a query runs once it is complete, so keep it on one line or use Alt-Enter");
        }
        List<String> known = new ArrayList<>(shell.getSubcommands().keySet());
        known.addAll(Syntax.QUERY_STARTS);
        throw new UsageException("unknown command '" + Ascii.truncate(name, 40, "...") + "'; "
                + Syntax.guess(name, known, "'help' lists them"));
    }
}
