package org.kith.shell.command.faults;

import static java.util.Objects.requireNonNullElse;

import com.google.common.primitives.Booleans;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.shell.output.Reply;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.TestbedAction;
import org.kith.shell.session.TestbedSession;
import org.kith.testbed.Member;
import org.kith.testbed.Population;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "start", description = "Start nodes that are down again, or add new ones.")
public final class StartCommand implements TestbedAction {
    @Parameters(paramLabel = "NODE", description = "Nodes that are down.")
    List<String> names = new ArrayList<>();

    @Option(names = "--all", description = "All that are down.")
    boolean all;

    @Option(names = "--count", paramLabel = "N", description = "N new nodes, each at the site of a random one.")
    @Nullable
    Integer count;

    @Option(
            names = "--domain",
            paramLabel = "DOMAIN",
            description = "The new nodes' domain, which may be new too. Default: that of their site.")
    @Nullable
    String domain;

    @Override
    public Reply onTestbed(TestbedSession session) {
        Population population = session.testbed().population();
        if (Booleans.countTrue(!names.isEmpty(), all, count != null || domain != null) != 1) {
            throw new UsageException("start takes the names of nodes that are down, --all, or --count N for new ones");
        }
        if (all || !names.isEmpty()) {
            return NodeSelection.reply("started", population.restart(down(population)));
        }
        int wanted = requireNonNullElse(count, 1);
        session.testbed().requireRoomFor(wanted);
        List<Member> added = new ArrayList<>();
        while (added.size() < wanted) {
            added.add(population.add(domain == null ? null : NodeSelection.domain(session, domain)));
            session.progress().update("joining", added.size(), wanted);
        }
        return NodeSelection.reply("started", added);
    }

    private List<Member> down(Population population) {
        if (all) {
            return population.everyone().stream()
                    .filter(member -> !member.alive())
                    .toList();
        }
        List<Member> members = names.stream().map(population::named).toList();
        for (Member member : members) {
            if (member.alive()) {
                throw new KithException(member.name() + " is up; 'restart' crashes it and starts it again");
            }
        }
        return members;
    }
}
