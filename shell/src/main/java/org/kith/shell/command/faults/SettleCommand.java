package org.kith.shell.command.faults;

import java.util.ArrayList;
import java.util.List;
import org.kith.overlay.share.Presumption;
import org.kith.shell.output.Reply;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;
import org.kith.storage.Recovery;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "settle", description = "Wait until rings and replicas are whole, and lost keys are restored.")
public final class SettleCommand implements SessionAction {
    @Option(
            names = "--presume-dead",
            description = "The silent nodes are down, not cut off: go on without them. A testbed knows this itself.")
    boolean dead;

    @Option(
            names = "--trust-copies",
            description = "They also took no write that the others missed: use the copies that are left.")
    boolean trust;

    @Option(
            names = "--without",
            paramLabel = "NODE",
            split = ",",
            description = "If lost keys need this publisher, give up all that it published.")
    List<String> without = new ArrayList<>();

    @Override
    public Reply run(Session session) {
        var recovery = new Recovery(
                trust ? Presumption.DEAD_AND_COPIES_CURRENT : dead ? Presumption.DEAD : Presumption.NONE, without);
        List<String> faults = session.settle(recovery);
        return Reply.line(faults.isEmpty() ? "settled" : "not settled", "faults", faults.size())
                .lacking(CheckCommand.first(faults));
    }
}
