package org.kith.shell.command.faults;

import java.util.List;
import java.util.stream.Stream;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;
import picocli.CommandLine.Command;

@Command(name = "check", description = "Verify every node's place in its ring, and compare all replicas.")
public final class CheckCommand implements SessionAction {
    private static final int SHOWN = 5;

    @Override
    public Reply run(Session session) {
        List<String> faults = session.check();
        return Reply.line(
                        faults.isEmpty() ? "rings and replicas are whole" : Text.count(faults.size(), "fault"),
                        "whole",
                        faults.isEmpty(),
                        "faults",
                        faults)
                .lacking(first(faults));
    }

    public static List<String> first(List<String> faults) {
        return faults.size() <= SHOWN
                ? faults
                : Stream.concat(faults.stream().limit(SHOWN), Stream.of("and " + (faults.size() - SHOWN) + " more"))
                        .toList();
    }
}
