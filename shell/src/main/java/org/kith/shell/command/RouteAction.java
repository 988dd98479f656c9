package org.kith.shell.command;

import com.google.common.collect.Lists;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.jena.graph.NodeFactory;
import org.kith.overlay.KithException;
import org.kith.overlay.message.Step;
import org.kith.overlay.node.Costed;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Route;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.transport.Endpoint;
import org.kith.overlay.transport.Network;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.testbed.Testbed;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "route", description = "Trace one message to a node, or to the owner of an IRI's key.")
final class RouteAction implements Action {
    /** A standalone node's name, as opposed to a prefixed name. */
    private static final Pattern ADDRESS = Pattern.compile("([\\d.]+|localhost):\\d+");

    @Parameters(paramLabel = "NODE|IRI", description = "A node's name, an <IRI> or a prefixed name.")
    String destination;

    /** @param delayMs the delay of this hop's link alone; NaN outside a testbed, which has no topology to tell it */
    private record Hop(Session.Named to, String table, double delayMs) {}

    @Override
    public Reply run(Session session) {
        OverlayNode node = session.peer().node();
        Network network = node.host().network();
        Id key = key(session);
        Costed<Route> route = Costed.of(network, meter -> network.await(node.route(key, meter)));
        List<Hop> hops = new ArrayList<>();
        Peer at = node.peer();
        for (Step step : route.value().steps()) {
            String table = step.via().name().toLowerCase(Locale.ROOT).replace('_', ' ');
            hops.add(new Hop(session.describe(step.to()), table, delayMs(session, at, step.to())));
            at = step.to();
        }
        Session.Named from = session.describe(node.peer());
        Session.Named owner = session.describe(route.value().owner());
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

    private Id key(Session session) {
        if (session.standalone().isPresent() && ADDRESS.matcher(destination).matches()) {
            String name = Endpoint.parse(destination).toString();
            return session.standalone().get().census().value().stream()
                    .filter(node -> node.alive() && node.name().equals(name))
                    .findFirst()
                    .orElseThrow(() -> new KithException("there is no node " + destination + "; 'nodes' lists them"))
                    .id();
        }
        return destination.contains(":")
                        || destination.startsWith("<")
                        || session.standalone().isPresent()
                ? session.peer()
                        .placement()
                        .key(NodeFactory.createURI(session.prefixes().expand(destination)))
                : session.testbed().member(destination).id();
    }

    private static double delayMs(Session session, Peer from, Peer to) {
        if (session.standalone().isPresent()) {
            return Double.NaN;
        }
        Testbed testbed = session.testbed();
        return testbed.delay(testbed.member(from), testbed.member(to)).toNanos() / 1e6;
    }

    private static JsonObject json(Hop hop) {
        return Json.object(
                "node", hop.to.name(), "domain", hop.to.domain(), "table", hop.table, "delayMs", hop.delayMs);
    }

    private static void print(Session.Named from, List<Hop> hops, Page page) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("0", from.name(), from.domain(), "", ""));
        for (Hop hop : hops) {
            rows.add(List.of(
                    Integer.toString(rows.size()),
                    hop.to.name(),
                    hop.to.domain(),
                    hop.table,
                    Text.decimal(hop.delayMs, 2)));
        }
        page.table(List.of("hop", "node", "domain", "chosen by", "delay (ms)"), rows);
    }
}
