package org.kith.shell.command;

import com.google.common.base.Ascii;
import java.util.ArrayList;
import java.util.List;
import org.kith.shell.input.Syntax;
import org.kith.shell.output.UsageException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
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
            QueryAction.class,
            Explain.class,
            Refs.class,
            Where.class,
            Hops.class,
            RouteAction.class,
            Nodes.class,
            Use.class,
            Settle.class,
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
            Help.class,
            Exit.class
        })
final class Commands {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            hidden = true,
            scope = ScopeType.INHERIT)
    boolean help;

    /** The command of that name, or a complaint that offers the nearest. */
    static CommandLine named(CommandLine shell, String name) {
        CommandLine command = shell.getSubcommands().get(name);
        if (command != null) {
            return command;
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
