package org.kith.shell.command;

import com.google.common.collect.Lists;
import com.google.gson.JsonObject;
import java.util.List;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.testbed.Member;
import picocli.CommandLine.Command;

@Command(name = "nodes", description = "List the nodes, with their domains and what they hold.")
final class Nodes implements Action {
    @Override
    public Reply run(Session session) {
        List<Member> members = session.testbed().members();
        return Reply.of(() -> Json.object("nodes", Lists.transform(members, Nodes::json)), page -> {
            page.table(
                    List.of("name", "domain", "entries", ""),
                    members.stream()
                            .map(member -> List.of(
                                    member.name(),
                                    member.domain().iri(),
                                    Text.number(member.peer().entries()),
                                    member.equals(session.current()) ? "(current)" : ""))
                            .toList());
            page.line(Text.count(members.size(), "node") + " in "
                    + Text.count(session.testbed().domains().size(), "domain"));
        });
    }

    /** Every member is alive, since nothing stops a single node of a testbed. */
    private static JsonObject json(Member member) {
        return Json.object(
                "name",
                member.name(),
                "domain",
                member.domain().iri(),
                "alive",
                true,
                "entries",
                member.peer().entries());
    }
}
