package org.kith.shell.command.overlay;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.jena.graph.NodeFactory;
import org.kith.overlay.message.Step;
import org.kith.overlay.node.Costed;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Route;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.transport.Network;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "route", description = "Trace one message to a node, or to the owner of an IRI's key.")
public final class RouteCommand implements SessionAction {

    @Parameters(paramLabel = "NODE|IRI", description = "A node's name, an <IRI> or a prefixed name.")
    String destination;

    /** @param delayMs the delay of this hop's link alone; NaN outside a testbed, which has no topology to tell it */
    private record Hop(String node, String domain, String table, double delayMs) {}

    @Override
    public Reply run(Session session) {
        OverlayNode node = session.peer().node();
        Network network = node.host().network();
        Id key = session.nodeId(destination).orElseGet(() -> keyOfIri(session));
        Costed<Route> route = Costed.of(network, meter -> network.await(node.route(key, meter)));
        List<Hop> hops = new ArrayList<>();
        Peer at = node.peer();
        for (Step step : route.value().steps()) {
            String table = step.via().name().toLowerCase(Locale.ROOT).replace('_', ' ');
            Session.Named to = session.describe(step.to());
            hops.add(new Hop(to.name(), to.domain(), table, session.delayMs(at, step.to())));
            at = step.to();
        }
        Session.Named from = session.describe(node.peer());
        Session.Named owner = session.describe(route.value().owner());
        return Reply.of(
                        () -> Json.object("from", from.name(), "to", owner.name(), "key", key.toString(), "hops", hops),
                        page -> print(from, hops, page))
                .costing(route.cost());
    }

    private Id keyOfIri(Session session) {
        String iri = session.prefixes().expand(destination);
        return session.peer().placement().key(NodeFactory.createURI(iri));
    }

    private static void print(Session.Named from, List<Hop> hops, Page page) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("0", from.name(), from.domain(), "", ""));
        for (Hop hop : hops) {
            rows.add(List.of(
                    Integer.toString(rows.size()), hop.node, hop.domain, hop.table, Text.decimal(hop.delayMs, 2)));
        }
        page.table(List.of("hop", "node", "domain", "chosen by", "delay (ms)"), rows);
    }
}
