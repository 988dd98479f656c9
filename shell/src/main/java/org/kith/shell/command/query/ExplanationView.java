package org.kith.shell.command.query;

import com.google.common.base.Ascii;
import com.google.common.base.Joiner;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.ring.Domain;
import org.kith.shell.format.AnswerWriter;
import org.kith.shell.format.Prefixes;
import org.kith.shell.format.TurtleTerms;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Text;
import org.kith.storage.Explanation;
import org.kith.storage.index.Placement;
import org.kith.storage.index.Reference;
import org.kith.storage.index.Step;
import org.kith.storage.sparql.Plan;
import org.kith.storage.sparql.Result;

/** Shows the result of {@code explain} as text and as JSON. */
record ExplanationView(Explanation explanation, Prefixes prefixes, Placement placement) {
    /** The table names this many domains and counts the rest. JSON lists them all. */
    private static final int MOST_DOMAINS = 3;

    JsonObject json() {
        List<JsonObject> references = explanation.references().entrySet().stream()
                .map(term -> Json.object(
                        "term", NodeFmtLib.strNT(term.getKey()),
                        "domain", placement.home(term.getKey()).iri(),
                        "references", Lists.transform(term.getValue(), RefsCommand::json)))
                .toList();
        return Json.object(
                "plan", explanation.plan(),
                "references", references,
                "steps", Lists.transform(explanation.steps(), ExplanationView::json),
                "rows", rows());
    }

    private static JsonObject json(Step step) {
        return Json.object(
                "kind", Ascii.toLowerCase(step.kind().name()),
                "pattern", step.kind() == Step.Kind.MATCH ? pattern(step, NodeFmtLib::strNT) : null,
                "lookups", step.lookups(),
                "domains", Lists.transform(step.domains(), Domain::iri),
                "rows", step.rows(),
                "rounds", step.rounds(),
                "messages", step.messages(),
                "bytes", step.bytes());
    }

    void print(Page page) {
        page.heading("plan");
        print(explanation.plan(), "  ", page);
        page.line("");
        List<List<String>> references = new ArrayList<>();
        explanation
                .references()
                .forEach((term, uses) -> references.add(List.of(
                        shorten(term), placement.home(term).iri(), domains(Lists.transform(uses, Reference::usedIn)))));
        if (!references.isEmpty()) {
            page.table(List.of("term", "own domain", "references lead to"), references);
            page.line("");
        }
        page.table(
                List.of("step", "lookups", "domains", "rows", "messages"),
                Lists.transform(explanation.steps(), this::row));
        String unit = explanation.result() instanceof Result.Triples ? "triple" : "row";
        page.line(Text.count(rows(), unit) + " in "
                + Text.count(explanation.steps().size(), "step"));
    }

    private static void print(Plan plan, String indent, Page page) {
        page.line((indent + plan.operator() + " " + plan.detail()).stripTrailing());
        plan.inputs().forEach(input -> print(input, indent + "  ", page));
    }

    private List<String> row(Step step) {
        String what = switch (step.kind()) {
            case ESTIMATE -> "estimate the patterns";
            case GRAPHS -> "list the graphs";
            case CHANGES -> "unfinished loads";
            case MATCH -> pattern(step, this::shorten);
        };
        return List.of(
                what,
                Text.number(step.lookups()),
                domains(step.domains()),
                step.kind() == Step.Kind.ESTIMATE ? "" : Text.number(step.rows()),
                Text.number(step.messages()));
    }

    private static String domains(List<Domain> domains) {
        String first = Joiner.on(", ").join(Iterables.limit(domains, MOST_DOMAINS));
        return domains.size() <= MOST_DOMAINS ? first : first + " and " + (domains.size() - MOST_DOMAINS) + " more";
    }

    /** A wildcard is shown as {@code ?}, and a position that differs between the lookups as {@code *}. */
    private static String pattern(Step step, Function<Node, String> constants) {
        Function<Node, String> word =
                term -> term.equals(Node.ANY) ? "?" : term.equals(Step.VARIOUS) ? "*" : constants.apply(term);
        String words = TurtleTerms.of(step.pattern()).map(word).collect(Collectors.joining(" "));
        return Quad.isDefaultGraph(step.graph()) ? words : words + " in " + word.apply(step.graph());
    }

    private String shorten(Node term) {
        return term.isURI() ? prefixes.shorten(term.getURI()) : NodeFmtLib.strTTL(term);
    }

    /** ASK has one row if it holds. */
    private long rows() {
        Result result = explanation.result();
        return result instanceof Result.Truth truth && !truth.value() ? 0 : new AnswerWriter(result, prefixes).size();
    }
}
