package org.kith.shell.command.overlay;

import com.google.common.base.Strings;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.node.Costed;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Action;
import org.kith.shell.session.NodeSession;
import org.kith.shell.session.TestbedSession;
import org.kith.storage.standalone.NodeStatus;
import org.kith.testbed.Member;
import picocli.CommandLine.Command;

@Command(name = "nodes", description = "List the nodes, with their domains and what they hold.")
public final class NodesCommand implements Action {
    /** @param domain null for a standalone node that is down */
    private record Line(String name, @Nullable String domain, boolean alive, long entries) {
        static Line of(NodeStatus node) {
            return new Line(node.name(), Objects.toString(node.domain(), null), node.alive(), node.entries());
        }

        static Line of(Member node) {
            long entries = node.alive() ? node.peer().entries() : 0;
            return new Line(node.name(), node.domain().toString(), node.alive(), entries);
        }

        List<String> row(String current) {
            String mark = !alive ? "(down)" : name.equals(current) ? "(current)" : "";
            return List.of(name, Strings.nullToEmpty(domain), alive ? Text.number(entries) : "", mark);
        }
    }

    @Override
    public Reply onNode(NodeSession session) {
        Costed<List<NodeStatus>> census = session.node().census();
        return reply(census.value().stream().map(Line::of).toList(), session.name())
                .costing(census.cost());
    }

    @Override
    public Reply onTestbed(TestbedSession session) {
        List<Member> everyone = session.testbed().population().everyone();
        return reply(everyone.stream().map(Line::of).toList(), session.name());
    }

    private static Reply reply(List<Line> nodes, String current) {
        List<Line> alive = nodes.stream().filter(Line::alive).toList();
        long domains = alive.stream().map(Line::domain).distinct().count();
        String summary = Text.count(alive.size(), "node") + " in " + Text.count(domains, "domain");
        return Reply.table(
                "nodes", nodes, List.of("name", "domain", "entries", ""), node -> node.row(current), summary);
    }
}
