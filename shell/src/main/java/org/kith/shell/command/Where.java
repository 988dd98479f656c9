package org.kith.shell.command;

import com.google.common.collect.Lists;
import com.google.gson.JsonObject;
import java.util.List;
import org.apache.jena.graph.NodeFactory;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.storage.Answer;
import org.kith.storage.index.Holding;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "where", description = "Show the domains and nodes that hold a term's triples.")
final class Where implements SessionAction {
    @Parameters(paramLabel = "IRI", description = "An <IRI> or a prefixed name.")
    String word;

    @Override
    public Reply run(Session session) {
        String iri = session.prefixes().expand(word);
        Answer<List<Holding>> answer = session.peer().holdings(NodeFactory.createURI(iri));
        List<Holding> holdings = answer.value();
        return Reply.of(
                        () -> Json.object(
                                "term",
                                iri,
                                "holdings",
                                Lists.transform(holdings, held -> json(held, session.describe(held.node())))),
                        page -> {
                            page.table(
                                    List.of("domain", "as", "triples", "node", "node's domain"),
                                    Lists.transform(holdings, held -> row(held, session.describe(held.node()))));
                            long nodes = holdings.stream()
                                    .map(Holding::node)
                                    .distinct()
                                    .count();
                            page.line(session.prefixes().shorten(iri) + " is held by " + Text.count(nodes, "node"));
                        })
                .costing(answer.cost())
                .lacking(answer.gaps());
    }

    private static JsonObject json(Holding held, Session.Named node) {
        return Json.object(
                "domain",
                held.domain().iri(),
                "role",
                held.role().toString(),
                "triples",
                held.quads(),
                "node",
                node.name(),
                "nodeDomain",
                node.domain());
    }

    private static List<String> row(Holding held, Session.Named node) {
        return List.of(
                held.domain().iri(), held.role().toString(), Text.number(held.quads()), node.name(), node.domain());
    }
}
