package org.kith.shell.command.peers;

import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LinkTable;
import org.kith.overlay.routing.Distribution;
import org.kith.overlay.routing.Routes;
import org.kith.overlay.routing.RoutingScheme;
import org.kith.overlay.routing.Segments;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "tables",
        description = {
            "Show a node's leaf set, and its near and far tables by segment.",
            "The node is in the middle of segment 0. Near segments divide its domain's ring, and far ones the ring of"
                    + " domains. Bridges are the part of the leaf set that lies in other domains."
        })
public final class TablesCommand implements SessionAction {
    @Parameters(paramLabel = "NODE", arity = "0..1", description = "Default: the current node.")
    @Nullable
    String name;

    /** @param roundTripMs NaN where it was never measured */
    private record Entry(String node, String id, int segment, double roundTripMs) {}

    @Override
    public Reply run(Session session) {
        OverlayNode node = session.peer(name).node();
        Routes routes = node.routes();
        RoutingScheme scheme = node.settings().scheme();
        Distribution near = scheme instanceof Segments segments ? segments.near() : Distribution.CENTRED;
        Distribution far = scheme instanceof Segments segments ? segments.far() : Distribution.CENTRED;
        Map<String, List<Entry>> tables = ImmutableMap.of(
                "leaves", entries(session, routes.self(), routes.leafSet().leaves(), near, Id::position),
                "bridges", entries(session, routes.self(), routes.leafSet().bridges(), far, Id::domain),
                "near", entries(session, routes.self(), routes.tables().near(), near, Id::position),
                "far", entries(session, routes.self(), routes.tables().far(), far, Id::domain));
        String self = session.nameOf(node.peer());
        int degree = routes.neighbours().size();
        return Reply.of(
                () -> {
                    JsonObject json = Json.object("name", self, "degree", degree);
                    tables.forEach((table, entries) -> Json.add(json, table, entries));
                    return json;
                },
                page -> {
                    page.table(List.of("table", "segment", "links", "nodes"), rows(tables));
                    page.line(
                            self + " has " + Text.count(degree, "neighbour") + " under " + scheme.name() + " routing");
                });
    }

    /** In ring order, from the far side on the left to the far side on the right. */
    private static List<Entry> entries(
            Session session, Id self, LinkTable table, Distribution segments, ToLongFunction<Id> place) {
        long centre = place.applyAsLong(self);
        return table.links().stream()
                .sorted(Comparator.comparingLong(
                        link -> place.applyAsLong(link.peer().id()) - centre))
                .map(link -> new Entry(
                        session.nameOf(link.peer()),
                        link.peer().id().toString(),
                        segments.segment(centre, place.applyAsLong(link.peer().id()))
                                - segments.weights().size() / 2,
                        link.micros() == Integer.MAX_VALUE ? Double.NaN : link.micros() / 1e3))
                .toList();
    }

    private static List<List<String>> rows(Map<String, List<Entry>> tables) {
        List<List<String>> rows = new ArrayList<>();
        tables.forEach((table, entries) -> {
            boolean bySegment = table.equals("near") || table.equals("far");
            ListMultimap<String, Entry> parts =
                    Multimaps.index(entries, entry -> bySegment ? Integer.toString(entry.segment) : "");
            parts.asMap()
                    .forEach((segment, links) -> rows.add(List.of(
                            table,
                            segment,
                            Text.number(links.size()),
                            String.join(" ", Collections2.transform(links, Entry::node)))));
            if (entries.isEmpty()) {
                rows.add(List.of(table, "", "0", ""));
            }
        });
        return rows;
    }
}
