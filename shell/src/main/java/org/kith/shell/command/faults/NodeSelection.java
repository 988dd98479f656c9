package org.kith.shell.command.faults;

import com.google.common.primitives.Booleans;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Domain;
import org.kith.shell.output.Reply;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.TestbedSession;
import org.kith.testbed.Member;
import org.kith.testbed.Population;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags by which a command picks some of a testbed's nodes. */
final class NodeSelection {
    @Parameters(paramLabel = "NODE", description = "Names that 'nodes' lists.")
    List<String> names = new ArrayList<>();

    @Option(names = "--count", paramLabel = "N", description = "N random nodes instead, but not the current one.")
    @Nullable
    Integer count;

    @Option(names = "--domain", paramLabel = "DOMAIN", description = "All the nodes of a domain instead.")
    @Nullable
    String domain;

    boolean isEmpty() {
        return names.isEmpty() && count == null && domain == null;
    }

    List<Member> members(TestbedSession session, String command) {
        Population population = session.testbed().population();
        if (Booleans.countTrue(!names.isEmpty(), count != null, domain != null) != 1) {
            throw new UsageException(command + " takes the names of nodes, --count N or --domain DOMAIN");
        }
        if (count != null) {
            return population.draw(count, session.current());
        }
        if (domain == null) {
            return names.stream().map(population::named).distinct().toList();
        }
        Domain wanted = domain(session, domain);
        List<Member> members = session.testbed().members().stream()
                .filter(member -> member.domain().equals(wanted))
                .toList();
        if (members.isEmpty()) {
            throw new KithException("no node of " + wanted + " is up; 'nodes' lists the domains");
        }
        return members;
    }

    static Domain domain(TestbedSession session, String typed) {
        return session.peer().placement().domain(session.prefixes().expand(typed));
    }

    static Reply reply(String done, List<Member> members) {
        List<String> names = members.stream().map(Member::name).toList();
        return Reply.line(done + " " + String.join(", ", names), done, names);
    }
}
