package org.kith.shell.command;

import com.google.common.collect.Lists;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Objects;
import org.kith.overlay.node.Costed;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.storage.standalone.NodeStatus;
import org.kith.testbed.Member;
import picocli.CommandLine.Command;

@Command(name = "nodes", description = "List the nodes, with their domains and what they hold.")
final class Nodes implements Action {
    @Override
    public Reply onNode(NodeSession session) {
        Costed<List<NodeStatus>> census = session.node().census();
        return reply(census.value(), session.name()).costing(census.cost());
    }

    @Override
    public Reply onTestbed(TestbedSession session) {
        return reply(
                session.testbed().population().everyone().stream()
                        .map(Nodes::status)
                        .toList(),
                session.name());
    }

    private static NodeStatus status(Member member) {
        return new NodeStatus(
                member.name(),
                member.id(),
                member.domain(),
                member.alive(),
                member.alive() ? member.peer().entries() : 0);
    }

    private static Reply reply(List<NodeStatus> nodes, String current) {
        return Reply.of(() -> Json.object("nodes", Lists.transform(nodes, Nodes::json)), page -> {
            page.table(List.of("name", "domain", "entries", ""), Lists.transform(nodes, node -> row(node, current)));
            List<NodeStatus> alive = nodes.stream().filter(NodeStatus::alive).toList();
            page.line(Text.count(alive.size(), "node") + " in "
                    + Text.count(
                            alive.stream().map(NodeStatus::domain).distinct().count(), "domain"));
        });
    }

    private static List<String> row(NodeStatus node, String current) {
        return node.alive()
                ? List.of(
                        node.name(),
                        String.valueOf(node.domain()),
                        Text.number(node.entries()),
                        node.name().equals(current) ? "(current)" : "")
                : List.of(node.name(), Objects.toString(node.domain(), ""), "", "(down)");
    }

    private static JsonObject json(NodeStatus node) {
        return Json.object(
                "name",
                node.name(),
                "domain",
                Objects.toString(node.domain(), null),
                "alive",
                node.alive(),
                "entries",
                node.entries());
    }
}
