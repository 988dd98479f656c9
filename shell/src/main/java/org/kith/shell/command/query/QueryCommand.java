package org.kith.shell.command.query;

import java.util.List;
import org.apache.jena.update.UpdateRequest;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Costed;
import org.kith.shell.command.data.UnloadCommand;
import org.kith.shell.input.SparqlKind;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;
import org.kith.storage.QueryOptions;
import org.kith.storage.UpdateReport;
import org.kith.storage.cancel.TimeLimit;
import org.kith.storage.sparql.QueryWarnings;
import org.kith.storage.sparql.Sparql;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "query", description = "Run SPARQL from a file, with inference, over chosen data, or into a file.")
public final class QueryCommand implements SessionAction {
    @Mixin
    SparqlFlags request;

    @Mixin
    OutputFlags output;

    @Override
    public Reply run(Session session) {
        return request.withText("query", session, text -> run(text, session));
    }

    private Reply run(String text, Session session) {
        return switch (SparqlKind.of(text)) {
            case NOTHING -> throw new KithException("the query is empty");
            case UPDATE -> update(text, session);
            case DECLARATIONS -> {
                // The parser takes declarations only in front of a query.
                SparqlFlags.parseQuery(text + "\nASK {}", session.prefixes());
                yield Reply.line(
                        Text.number(session.prefixes().names().size()) + " prefixes are known",
                        "prefixes",
                        session.prefixes().asMap());
            }
            case QUERY ->
                TimeLimit.within(
                        request.timeLimit,
                        () -> output.answer(
                                SparqlFlags.parseQuery(text, session.prefixes()), request.options(session), session));
        };
    }

    private Reply update(String text, Session session) {
        QueryOptions options = request.options(session);
        if (options.union() || options.rdfs() || !options.domains().isEmpty() || output.out != null) {
            throw new UsageException(
                    "--union, --infer, --domain and --out are for queries; run the update without them");
        }
        UpdateRequest update = TimeLimit.within(
                options.timeLimit(),
                () -> Sparql.parseUpdate(text, session.prefixes().asMapping()));
        SparqlFlags.keepDeclared(text, update.getPrefixMapping(), session.prefixes());
        Costed<UpdateReport> done =
                UnloadCommand.changing(session.peer(), peer -> peer.update(update, options.timeLimit()));
        UpdateReport report = done.value();
        String name = session.name();
        String kept = "other knowledge bases still publish " + Text.count(report.keptByOthers(), "triple")
                + " that this would delete; an update deletes only from " + name + "'s own";
        return Reply.line(
                        "inserted " + Text.count(report.inserted(), "triple") + " and deleted "
                                + Text.number(report.deleted()) + " at " + name,
                        "inserted",
                        report.inserted(),
                        "deleted",
                        report.deleted(),
                        "keptByOthers",
                        report.keptByOthers())
                .costing(done.cost())
                .warning(QueryWarnings.of(update))
                .warning(report.keptByOthers() == 0 ? List.of() : List.of(kept));
    }
}
