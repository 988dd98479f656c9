package org.kith.shell.command;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.kith.shell.input.Syntax;
import org.kith.shell.input.Tail;
import org.kith.shell.output.UsageException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The shell's commands, in the order in which help lists them. */
@Command(
        name = "",
        subcommands = {
            Load.class,
            KnowledgeBases.class,
            Unload.class,
            Export.class,
            Backup.class,
            QueryAction.class,
            Explain.class,
            Refs.class,
            Where.class,
            PathsAction.class,
            Relate.class,
            Hops.class,
            RouteAction.class,
            Nodes.class,
            Use.class,
            Kill.class,
            Start.class,
            Restart.class,
            Retire.class,
            Partition.class,
            Loss.class,
            Heal.class,
            ChurnAction.class,
            Settle.class,
            Check.class,
            WhoAmI.class,
            Peers.class,
            PeerInfo.class,
            Ping.class,
            TablesAction.class,
            GroupsAction.class,
            MakeGroup.class,
            Join.class,
            Leave.class,
            ChangeGroup.class,
            RendezvousStatus.class,
            MakeAdvertisement.class,
            ShareAction.class,
            SearchAction.class,
            MakePipe.class,
            Send.class,
            Receive.class,
            Talk.class,
            Env.class,
            Cat.class,
            HistoryAction.class,
            SourceAction.class,
            Man.class,
            Help.class,
            Exit.class
        })
final class Commands {
    /** A topic runs from its first command up to the next topic's. */
    private static final Map<String, String> TOPICS = ImmutableMap.<String, String>builder()
            .put("load", "data")
            .put("query", "queries")
            .put("hops", "overlay")
            .put("kill", "faults")
            .put("whoami", "peers")
            .put("groups", "groups")
            .put("mkadv", "discovery")
            .put("mkpipe", "pipes")
            .put("env", "shell")
            .buildOrThrow();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            hidden = true,
            scope = ScopeType.INHERIT)
    boolean help;

    /** All commands, and the filters. */
    static ListMultimap<String, CommandSpec> byTopic() {
        ListMultimap<String, CommandSpec> topics = LinkedListMultimap.create();
        String topic = "";
        for (CommandLine command :
                new LinkedHashSet<>(Syntax.of(new Commands()).getSubcommands().values())) {
            topic = TOPICS.getOrDefault(command.getCommandName(), topic);
            topics.put(topic, command.getCommandSpec());
        }
        Syntax.of(new Filters())
                .getSubcommands()
                .values()
                .forEach(filter -> topics.put("filters", filter.getCommandSpec()));
        return topics;
    }

    /** A command or a filter, to read about. */
    static CommandLine explained(String name) {
        return named(Syntax.of(Tail.FILTERS.contains(name) ? new Filters() : new Commands()), name);
    }

    /** The command of that name, or a complaint that offers the nearest. */
    static CommandLine named(CommandLine shell, String name) {
        CommandLine command = shell.getSubcommands().get(name);
        if (command != null) {
            return command;
        }
        if (Tail.FILTERS.contains(name) || name.isEmpty()) {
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
