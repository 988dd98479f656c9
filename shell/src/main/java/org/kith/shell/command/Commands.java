package org.kith.shell.command;

import java.util.List;
import org.kith.shell.command.builtin.CatCommand;
import org.kith.shell.command.builtin.EnvCommand;
import org.kith.shell.command.builtin.ExitCommand;
import org.kith.shell.command.builtin.HelpCommand;
import org.kith.shell.command.builtin.HistoryCommand;
import org.kith.shell.command.builtin.ManCommand;
import org.kith.shell.command.builtin.SourceCommand;
import org.kith.shell.command.data.BackupCommand;
import org.kith.shell.command.data.ExportCommand;
import org.kith.shell.command.data.KbCommand;
import org.kith.shell.command.data.LoadCommand;
import org.kith.shell.command.data.UnloadCommand;
import org.kith.shell.command.faults.CheckCommand;
import org.kith.shell.command.faults.ChurnCommand;
import org.kith.shell.command.faults.HealCommand;
import org.kith.shell.command.faults.KillCommand;
import org.kith.shell.command.faults.LossCommand;
import org.kith.shell.command.faults.PartitionCommand;
import org.kith.shell.command.faults.RestartCommand;
import org.kith.shell.command.faults.RetireCommand;
import org.kith.shell.command.faults.SettleCommand;
import org.kith.shell.command.faults.StartCommand;
import org.kith.shell.command.overlay.HopsCommand;
import org.kith.shell.command.overlay.NodesCommand;
import org.kith.shell.command.overlay.RouteCommand;
import org.kith.shell.command.overlay.UseCommand;
import org.kith.shell.command.peers.ChpgrpCommand;
import org.kith.shell.command.peers.GroupsCommand;
import org.kith.shell.command.peers.JoinCommand;
import org.kith.shell.command.peers.LeaveCommand;
import org.kith.shell.command.peers.MkadvCommand;
import org.kith.shell.command.peers.MkpgrpCommand;
import org.kith.shell.command.peers.MkpipeCommand;
import org.kith.shell.command.peers.PeerinfoCommand;
import org.kith.shell.command.peers.PeersCommand;
import org.kith.shell.command.peers.PingCommand;
import org.kith.shell.command.peers.RdvstatusCommand;
import org.kith.shell.command.peers.RecvCommand;
import org.kith.shell.command.peers.SearchCommand;
import org.kith.shell.command.peers.SendCommand;
import org.kith.shell.command.peers.ShareCommand;
import org.kith.shell.command.peers.TablesCommand;
import org.kith.shell.command.peers.TalkCommand;
import org.kith.shell.command.peers.WhoamiCommand;
import org.kith.shell.command.query.ExplainCommand;
import org.kith.shell.command.query.PathsCommand;
import org.kith.shell.command.query.QueryCommand;
import org.kith.shell.command.query.RefsCommand;
import org.kith.shell.command.query.RelateCommand;
import org.kith.shell.command.query.WhereCommand;
import org.kith.shell.interpreter.CommandTable;
import org.kith.shell.interpreter.CommandTable.Topic;

/** The shell's commands, in the order in which help lists them. */
public final class Commands {
    public static final CommandTable TABLE = new CommandTable(List.of(
            Topic.of(
                    "data",
                    LoadCommand.class,
                    KbCommand.class,
                    UnloadCommand.class,
                    ExportCommand.class,
                    BackupCommand.class),
            Topic.of(
                    "queries",
                    QueryCommand.class,
                    ExplainCommand.class,
                    RefsCommand.class,
                    WhereCommand.class,
                    PathsCommand.class,
                    RelateCommand.class),
            Topic.of("overlay", HopsCommand.class, RouteCommand.class, NodesCommand.class, UseCommand.class),
            Topic.of(
                    "faults",
                    KillCommand.class,
                    StartCommand.class,
                    RestartCommand.class,
                    RetireCommand.class,
                    PartitionCommand.class,
                    LossCommand.class,
                    HealCommand.class,
                    ChurnCommand.class,
                    SettleCommand.class,
                    CheckCommand.class),
            Topic.of(
                    "peers",
                    WhoamiCommand.class,
                    PeersCommand.class,
                    PeerinfoCommand.class,
                    PingCommand.class,
                    TablesCommand.class),
            Topic.of(
                    "groups",
                    GroupsCommand.class,
                    MkpgrpCommand.class,
                    JoinCommand.class,
                    LeaveCommand.class,
                    ChpgrpCommand.class,
                    RdvstatusCommand.class),
            Topic.of("discovery", MkadvCommand.class, ShareCommand.class, SearchCommand.class),
            Topic.of("pipes", MkpipeCommand.class, SendCommand.class, RecvCommand.class, TalkCommand.class),
            Topic.of(
                    "shell",
                    EnvCommand.class,
                    CatCommand.class,
                    HistoryCommand.class,
                    SourceCommand.class,
                    ManCommand.class,
                    HelpCommand.class,
                    ExitCommand.class)));

    private Commands() {}
}
