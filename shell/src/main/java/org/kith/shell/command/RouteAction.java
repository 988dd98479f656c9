package org.kith.shell.command;

import com.google.common.collect.Lists;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.jena.graph.NodeFactory;
import org.kith.overlay.message.Step;
import org.kith.overlay.node.Costed;
import org.kith.overlay.node.Route;
import org.kith.overlay.ring.Id;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.storage.index.Placement;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "route", description = "Trace one message to a node, or to the owner of an IRI's key.")
final class RouteAction implements Action {
    @Parameters(paramLabel = "NODE|IRI", description = "A node's name, an <IRI> or a prefixed name.")
    String destination;

    /** @param delayMs the delay of this hop's link alone */
    private record Hop(Member to, String table, double delayMs) {}

    @Override
    public Reply run(Session session) {
        Testbed testbed = session.testbed();
        Member from = session.current();
        Id key = destination.contains(":") || destination.startsWith("<")
                ? Placement.key(NodeFactory.createURI(session.prefixes().expand(destination)))
                : testbed.member(destination).id();
        Costed<Route> route = testbed.route(from, key);
        List<Hop> hops = new ArrayList<>();
        Member at = from;
        for (Step step : route.value().steps()) {
            Member next = testbed.member(step.to());
            String table = step.via().name().toLowerCase(Locale.ROOT).replace('_', ' ');
            hops.add(new Hop(next, table, testbed.delay(at, next).toNanos() / 1e6));
            at = next;
        }
        Member owner = testbed.member(route.value().owner());
        return Reply.of(
                        () -> Json.object(
                                "from",
                                from.name(),
                                "to",
                                owner.name(),
                                "key",
                                key.toString(),
                                "hops",
                                Lists.transform(hops, RouteAction::json)),
                        page -> print(from, hops, page))
                .costing(route.cost());
    }

    private static JsonObject json(Hop hop) {
        return Json.object(
                "node", hop.to.name(), "domain", hop.to.domain().iri(), "table", hop.table, "delayMs", hop.delayMs);
    }

    private static void print(Member from, List<Hop> hops, Page page) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("0", from.name(), from.domain().iri(), "", ""));
        for (Hop hop : hops) {
            rows.add(List.of(
                    Integer.toString(rows.size()),
                    hop.to.name(),
                    hop.to.domain().iri(),
                    hop.table,
                    Text.decimal(hop.delayMs, 2)));
        }
        page.table(List.of("hop", "node", "domain", "chosen by", "delay (ms)"), rows);
    }
}
