package org.kith.shell.command;

import com.google.common.collect.Comparators;
import com.google.common.collect.Lists;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.Comparator;
import java.util.List;
import org.apache.jena.atlas.io.AWriter;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.RDFFormat;
import org.apache.jena.riot.RDFWriter;
import org.apache.jena.riot.out.NodeToLabel;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;
import org.kith.shell.format.TurtleTerms;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.storage.sparql.Result;

/** Shows one query's answer: as a table of Turtle terms, or in the JSON form of SPARQL 1.1 results. */
final class Answers {
    private final Prefixes prefixes;

    /** Stored labels are long, and mean nothing outside one answer. */
    private final NodeToLabel blankLabels = NodeToLabel.createScopeByDocument();

    private final TurtleTerms turtle = new TurtleTerms(PrefixMapFactory.create(), blankLabels) {
        @Override
        public void formatURI(AWriter out, String iri) {
            String name = prefixes.shorten(iri);
            if (name.startsWith("<")) {
                // With escapes for what angle brackets cannot hold.
                super.formatURI(out, iri);
            } else {
                out.print(name);
            }
        }
    };

    private Answers(Prefixes prefixes) {
        this.prefixes = prefixes;
    }

    static Reply reply(Result result, Prefixes prefixes) {
        var answers = new Answers(prefixes);
        if (result instanceof Result.Rows rows) {
            return Reply.of(() -> answers.json(rows), page -> answers.print(rows, page));
        }
        if (result instanceof Result.Triples triples) {
            return Reply.of(() -> ntriples(triples.graph()), page -> answers.print(triples.graph(), page));
        }
        boolean truth = ((Result.Truth) result).value();
        return Reply.of(
                () -> Json.object("head", Json.object(), "boolean", truth), page -> page.line(String.valueOf(truth)));
    }

    private void print(Result.Rows result, Page page) {
        List<Var> variables = result.variables();
        if (!variables.isEmpty()) {
            page.table(
                    Lists.transform(variables, Var::getVarName),
                    result.rows().stream()
                            .map(row -> variables.stream()
                                    .map(variable -> cell(row.get(variable)))
                                    .toList())
                            .toList());
        }
        page.line(Text.count(result.rows().size(), "row"));
    }

    private void print(Graph graph, Page page) {
        page.table(
                List.of("subject", "predicate", "object"),
                graph.stream()
                        .map(triple -> List.of(
                                cell(triple.getSubject()), cell(triple.getPredicate()), cell(triple.getObject())))
                        .sorted(Comparators.lexicographical(Comparator.<String>naturalOrder()))
                        .toList());
        page.line(Text.count(graph.size(), "triple"));
    }

    private String cell(@Nullable Node term) {
        return term == null ? "" : turtle.spell(term);
    }

    private static JsonObject ntriples(Graph graph) {
        return Json.object(
                "ntriples",
                RDFWriter.source(graph).format(RDFFormat.NTRIPLES_UTF8).asString(),
                "triples",
                graph.size());
    }

    private JsonObject json(Result.Rows result) {
        var bindings = new JsonArray();
        for (Binding row : result.rows()) {
            var binding = new JsonObject();
            for (Var variable : result.variables()) {
                if (row.contains(variable)) {
                    binding.add(variable.getVarName(), json(row.get(variable)));
                }
            }
            bindings.add(binding);
        }
        return Json.object(
                "head", Json.object("vars", Lists.transform(result.variables(), Var::getVarName)),
                "results", Json.object("bindings", bindings));
    }

    private JsonObject json(Node term) {
        if (term.isURI()) {
            return Json.object("type", "uri", "value", term.getURI());
        }
        if (term.isBlank()) {
            return Json.object(
                    "type", "bnode", "value", blankLabels.get(null, term).substring("_:".length()));
        }
        if (term.isTripleTerm()) {
            Triple triple = term.getTriple();
            JsonObject parts = Json.object(
                    "subject",
                    json(triple.getSubject()),
                    "predicate",
                    json(triple.getPredicate()),
                    "object",
                    json(triple.getObject()));
            return Json.object("type", "triple", "value", parts);
        }
        JsonObject literal = Json.object("type", "literal", "value", term.getLiteralLexicalForm());
        if (!term.getLiteralLanguage().isEmpty()) {
            literal.addProperty("xml:lang", term.getLiteralLanguage());
        } else if (!term.getLiteralDatatypeURI().equals(XSDDatatype.XSDstring.getURI())) {
            literal.addProperty("datatype", term.getLiteralDatatypeURI());
        }
        if (term.getLiteralBaseDirection() != null) {
            literal.addProperty("its:dir", term.getLiteralBaseDirection().direction());
        }
        return literal;
    }
}
