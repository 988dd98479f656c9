package org.kith.shell.command.query;

import org.kith.shell.input.SparqlKind;
import org.kith.shell.output.Reply;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;
import org.kith.storage.Answer;
import org.kith.storage.Explanation;
import org.kith.storage.cancel.TimeLimit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "explain",
        description =
                "Run a query, and show its plan, the references followed, and each step's cost. Also: explain paths X Y.")
public final class ExplainCommand implements SessionAction {
    @Mixin
    SparqlFlags request;

    @Override
    public Reply run(Session session) {
        return request.withText("explain", session, text -> {
            if (SparqlKind.of(text) != SparqlKind.QUERY) {
                throw new UsageException("explain takes a query; for an update, explain a SELECT with its WHERE");
            }
            Answer<Explanation> answer = TimeLimit.within(
                    request.timeLimit,
                    () -> session.peer()
                            .explain(SparqlFlags.parseQuery(text, session.prefixes()), request.options(session)));
            var view = new ExplanationView(
                    answer.value(), session.prefixes(), session.peer().placement());
            return Reply.of(view::json, view::print).about(answer);
        });
    }
}
