package org.kith.shell.command.query;

import com.google.common.base.Joiner;
import com.google.common.collect.Lists;
import com.google.gson.JsonObject;
import java.util.List;
import org.apache.jena.graph.NodeFactory;
import org.kith.overlay.ring.Domain;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;
import org.kith.storage.Answer;
import org.kith.storage.index.Reference;
import org.kith.storage.index.Role;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "refs", description = "Show the other domains that use a term: its usedInDomain references.")
public final class RefsCommand implements SessionAction {
    @Parameters(paramLabel = "IRI", description = "An <IRI> or a prefixed name.")
    String word;

    @Override
    public Reply run(Session session) {
        String iri = session.prefixes().expand(word);
        Domain home = session.peer().placement().home(NodeFactory.createURI(iri));
        Answer<List<Reference>> answer = session.peer().references(NodeFactory.createURI(iri));
        List<Reference> references = answer.value();
        return Reply.of(
                        () -> Json.object(
                                "term",
                                iri,
                                "domain",
                                home.iri(),
                                "references",
                                Lists.transform(references, RefsCommand::json)),
                        page -> {
                            page.table(List.of("used in domain", "as"), Lists.transform(references, RefsCommand::row));
                            page.line(Text.count(references.size(), "reference") + " to "
                                    + session.prefixes().shorten(iri) + " in its own domain, " + home);
                        })
                .costing(answer.cost())
                .lacking(answer.gaps());
    }

    static JsonObject json(Reference reference) {
        return Json.object(
                "usedInDomain", reference.usedIn().iri(), "roles", Lists.transform(reference.roles(), Role::toString));
    }

    private static List<String> row(Reference reference) {
        return List.of(reference.usedIn().iri(), Joiner.on(", ").join(reference.roles()));
    }
}
