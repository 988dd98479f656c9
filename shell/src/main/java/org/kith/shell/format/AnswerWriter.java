package org.kith.shell.format;

import com.google.common.collect.Comparators;
import com.google.common.collect.Lists;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.io.Writer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.jena.atlas.io.AWriter;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.out.NodeToLabel;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.resultset.RDFOutput;
import org.jspecify.annotations.Nullable;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Text;
import org.kith.storage.cancel.Cancellation;
import org.kith.storage.sparql.Result;

/** Writes one query's answer in any format, row by row, so that the answer is in memory only once. Every format takes every kind of answer. */
public final class AnswerWriter {
    private static final List<Var> TRIPLE = Var.varList(List.of("subject", "predicate", "object"));

    private final Result result;
    private final Prefixes prefixes;

    /** Short labels for blank nodes, numbered within this answer. */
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

    public AnswerWriter(Result result, Prefixes prefixes) {
        this.result = result;
        this.prefixes = prefixes;
    }

    public boolean isGraph() {
        return result instanceof Result.Triples;
    }

    public long size() {
        return result instanceof Result.Triples triples
                ? triples.graph().size()
                : result instanceof Result.Rows rows ? rows.rows().size() : 1;
    }

    /** The same answer, cut to its first rows or triples. */
    AnswerWriter first(int count) {
        if (result instanceof Result.Triples triples && count < size()) {
            Graph part = GraphMemFactory.createDefaultGraphSameTerm();
            triples.graph().stream().limit(count).forEach(part::add);
            return new AnswerWriter(new Result.Triples(part), prefixes);
        }
        return count < size()
                ? new AnswerWriter(
                        new Result.Rows(variables(), rows().limit(count).toList()), prefixes)
                : this;
    }

    /** The reply's JSON, with the place of the {@link #items} empty. That of ASK is whole. */
    public JsonObject outline() {
        if (result instanceof Result.Truth truth) {
            return Json.object("head", Json.object(), "boolean", truth.value());
        }
        return isGraph()
                ? Json.object("ntriples", "", "triples", size())
                : Json.object("head", head(), "results", Json.object("bindings", List.of()));
    }

    /** As JSON: each row in the form of SPARQL 1.1 results, or each triple as a line of N-Triples. */
    Stream<String> items() {
        return rows().map(row -> Json.line(isGraph() ? ntriple(row) : json(row)));
    }

    /** Prints a table of Turtle terms. The cells are spelled as the page reads them, and not kept. */
    public void print(Page page) {
        if (result instanceof Result.Truth truth) {
            page.line(String.valueOf(truth.value()));
            return;
        }
        List<Var> variables = variables();
        List<Binding> rows = result instanceof Result.Rows selected ? selected.rows() : sortedTriples();
        if (!variables.isEmpty()) {
            page.table(
                    Var.varNames(variables),
                    Lists.transform(
                            rows,
                            row -> variables.stream()
                                    .map(variable -> cell(row.get(variable)))
                                    .toList()));
        }
        page.line(Text.count(size(), isGraph() ? "triple" : "row"));
    }

    public void write(Format format, Losses losses, Writer out) throws IOException {
        switch (format) {
            case TABLE -> Page.write(this::print, out);
            case CSV, TSV -> CsvWriter.write(format, variables(), rows().iterator(), losses, out);
            case JSON -> writeJson(out);
            case TURTLE -> writeTurtle(losses, out);
        }
    }

    private void writeJson(Writer out) throws IOException {
        if (result instanceof Result.Truth) {
            out.write(Json.line(outline()) + "\n");
            return;
        }
        out.write("{\"head\":" + Json.line(head()) + ",\"results\":{\"bindings\":[");
        for (Iterator<Binding> rows = rows().iterator(); rows.hasNext(); ) {
            Cancellation.check();
            out.write(Json.line(json(rows.next())) + (rows.hasNext() ? "," : ""));
        }
        out.write("]}}\n");
    }

    private void writeTurtle(Losses losses, Writer out) throws IOException {
        if (result instanceof Result.Rows rows) {
            TurtleWriter.write(rows.variables(), rows.rows(), prefixes.asMap(), losses, out);
            return;
        }
        Graph graph = result instanceof Result.Triples triples
                ? triples.graph()
                : RDFOutput.encodeAsModel(((Result.Truth) result).value()).getGraph();
        Map<String, String> known = new TreeMap<>(graph.getPrefixMapping().getNsPrefixMap());
        known.putAll(prefixes.asMap());
        TurtleWriter.write(graph, known, losses::writable, out);
    }

    private List<Var> variables() {
        return result instanceof Result.Rows rows
                ? rows.variables()
                : isGraph() ? TRIPLE : List.of(Var.alloc("boolean"));
    }

    /** A graph has a row for each triple, and ASK has one row. */
    private Stream<Binding> rows() {
        if (result instanceof Result.Truth truth) {
            Node value = NodeValue.booleanReturn(truth.value()).asNode();
            return Stream.of(BindingFactory.binding(variables().get(0), value));
        }
        return result instanceof Result.Triples triples
                ? triples.graph().stream().map(AnswerWriter::row)
                : ((Result.Rows) result).rows().stream();
    }

    private static Binding row(Triple t) {
        return BindingFactory.binding(
                TRIPLE.get(0), t.getSubject(), TRIPLE.get(1), t.getPredicate(), TRIPLE.get(2), t.getObject());
    }

    private List<Binding> sortedTriples() {
        Map<Node, String> cells = new HashMap<>();
        rows().forEach(row -> TRIPLE.forEach(part -> cells.computeIfAbsent(row.get(part), this::cell)));
        Function<Binding, List<String>> spelled =
                row -> Lists.transform(TRIPLE, part -> cells.getOrDefault(row.get(part), ""));
        return rows().sorted(
                        Comparator.comparing(spelled, Comparators.lexicographical(Comparator.<String>naturalOrder())))
                .toList();
    }

    private String cell(@Nullable Node term) {
        return term == null ? "" : turtle.spell(term);
    }

    private JsonObject head() {
        return Json.object("vars", Var.varNames(variables()));
    }

    private static JsonElement ntriple(Binding row) {
        return new JsonPrimitive(String.join(" ", Lists.transform(TRIPLE, part -> NodeFmtLib.strNT(row.get(part))))
                + " .\n");
    }

    private JsonObject json(Binding row) {
        var binding = new JsonObject();
        for (Var variable : variables()) {
            if (row.contains(variable)) {
                binding.add(variable.getVarName(), json(row.get(variable)));
            }
        }
        return binding;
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
