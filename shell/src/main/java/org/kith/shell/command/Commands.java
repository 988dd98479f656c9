package org.kith.shell.command;

import java.util.List;
import org.kith.shell.command.CommandTable.Topic;

/** The shell's commands, in the order in which help lists them. */
public final class Commands {
    public static final CommandTable TABLE = new CommandTable(List.of(
            Topic.of("data", Load.class, KnowledgeBases.class, Unload.class, Export.class, Backup.class),
            Topic.of(
                    "queries",
                    QueryAction.class,
                    Explain.class,
                    Refs.class,
                    Where.class,
                    PathsAction.class,
                    Relate.class),
            Topic.of("overlay", Hops.class, RouteAction.class, Nodes.class, Use.class),
            Topic.of(
                    "faults",
                    Kill.class,
                    Start.class,
                    Restart.class,
                    Retire.class,
                    Partition.class,
                    Loss.class,
                    Heal.class,
                    ChurnAction.class,
                    Settle.class,
                    Check.class),
            Topic.of("peers", WhoAmI.class, Peers.class, PeerInfo.class, Ping.class, TablesAction.class),
            Topic.of(
                    "groups",
                    GroupsAction.class,
                    MakeGroup.class,
                    Join.class,
                    Leave.class,
                    ChangeGroup.class,
                    RendezvousStatus.class),
            Topic.of("discovery", MakeAdvertisement.class, ShareAction.class, SearchAction.class),
            Topic.of("pipes", MakePipe.class, Send.class, Receive.class, Talk.class),
            Topic.of(
                    "shell",
                    Env.class,
                    Cat.class,
                    HistoryAction.class,
                    SourceAction.class,
                    Man.class,
                    Help.class,
                    Exit.class)));

    private Commands() {}
}
