package org.kith.shell.command.peers;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.service.Contact;
import org.kith.overlay.service.Group;
import org.kith.overlay.service.Groups;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "rdvstatus", description = "Show which peer is the rendezvous of each group that the node is in.")
public final class RdvstatusCommand implements ServiceAction {
    @Parameters(paramLabel = "GROUP", arity = "0..1", description = "Only this group, which may be any.")
    @Nullable
    String word;

    private record Line(String group, String node, String domain, String key, long advertisements) {
        static Line of(Group group, Groups.Rendezvous at) {
            Contact peer = at.peer();
            return new Line(
                    group.name(), peer.name(), peer.domain().iri(), at.key().toString(), at.advertisements());
        }

        List<String> row() {
            return List.of(group, node, domain, Text.number(advertisements));
        }
    }

    @Override
    public Reply run(Session session, ServiceCalls calls) {
        List<Line> lines = new ArrayList<>();
        List<String> gaps = new ArrayList<>();
        for (Group group : word == null ? calls.joined() : List.of(calls.group(word))) {
            try {
                lines.add(Line.of(
                        group, calls.get((services, meter) -> services.groups().rendezvous(group, meter))));
            } catch (KithException e) {
                gaps.add("the rendezvous of " + group + ": " + e.getMessage());
            }
        }
        return Reply.of(
                        () -> Json.object("rendezvous", lines),
                        page -> page.table(
                                List.of("group", "rendezvous", "its domain", "advertisements"),
                                Lists.transform(lines, Line::row)))
                .lacking(gaps);
    }
}
