package org.kith.shell.command.query;

import com.google.common.collect.Lists;
import java.util.List;
import org.apache.jena.graph.NodeFactory;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;
import org.kith.storage.Answer;
import org.kith.storage.index.Holding;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "where", description = "Show the domains and nodes that hold a term's triples.")
public final class WhereCommand implements SessionAction {
    @Parameters(paramLabel = "IRI", description = "An <IRI> or a prefixed name.")
    String word;

    private record Line(String domain, String role, long triples, String node, String nodeDomain) {
        static Line of(Holding held, Session.Named node) {
            return new Line(held.domain().iri(), held.role().toString(), held.quads(), node.name(), node.domain());
        }

        List<String> row() {
            return List.of(domain, role, Text.number(triples), node, nodeDomain);
        }
    }

    @Override
    public Reply run(Session session) {
        String iri = session.prefixes().expand(word);
        Answer<List<Holding>> answer = session.peer().holdings(NodeFactory.createURI(iri));
        List<Line> lines = answer.value().stream()
                .map(held -> Line.of(held, session.describe(held.node())))
                .toList();
        long nodes = answer.value().stream().map(Holding::node).distinct().count();
        return Reply.of(() -> Json.object("term", iri, "holdings", lines), page -> {
                    page.table(
                            List.of("domain", "as", "triples", "node", "node's domain"),
                            Lists.transform(lines, Line::row));
                    page.line(session.prefixes().shorten(iri) + " is held by " + Text.count(nodes, "node"));
                })
                .costing(answer.cost())
                .lacking(answer.gaps());
    }
}
