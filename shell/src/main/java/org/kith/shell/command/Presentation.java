package org.kith.shell.command;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.jena.graph.Graph;
import org.apache.jena.query.Query;
import org.apache.jena.query.ResultSet;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.exec.RowSetStream;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.resultset.RDFOutput;
import org.jspecify.annotations.Nullable;
import org.kith.shell.format.Losses;
import org.kith.shell.format.TurtleWriter;
import org.kith.shell.input.UserFile;
import org.kith.shell.output.Json;
import org.kith.shell.output.OutputFile;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.storage.Answer;
import org.kith.storage.QueryOptions;
import org.kith.storage.sparql.Result;
import picocli.CommandLine.Option;

/** The flags that say in which form an answer comes, and where it goes. Every format takes every kind of answer. */
final class Presentation {
    @Option(
            names = "--format",
            paramLabel = "NAME",
            description = "${COMPLETION-CANDIDATES}. Default: what the name after --out suggests, or else the shell's.")
    @Nullable
    Format format;

    @Option(
            names = {"-o", "--out"},
            paramLabel = "FILE",
            description = "Write the answer to a file.")
    @Nullable
    UserFile out;

    /** Rows for a CSV or TSV file go there as they come, so that they need no memory. */
    Reply answer(Query query, QueryOptions options, Session session) {
        UserFile file = out;
        Format chosen = chosen(session);
        if (file == null || !query.isSelectType() || (chosen != Format.CSV && chosen != Format.TSV)) {
            Answer<Result> answer = session.peer().query(query, options);
            return reply(answer.value(), session)
                    .costing(answer.cost())
                    .lacking(answer.gaps())
                    .warning(answer.warnings());
        }
        var losses = new Losses(chosen.lang());
        Answer<Long> written = session.peer().select(query, options, rows -> {
            AtomicLong count = new AtomicLong();
            session.desk()
                    .write(file, writer -> count.set(sheet(chosen, query.getProjectVars(), rows, losses, writer)));
            return count.get();
        });
        return wrote(written.value(), "row", file, chosen)
                .warning(losses.warnings())
                .costing(written.cost())
                .lacking(written.gaps())
                .warning(written.warnings());
    }

    private static long sheet(Format format, List<Var> variables, Iterator<Binding> rows, Losses losses, Writer out)
            throws IOException {
        return format == Format.CSV
                ? Sheets.csv(variables, rows, losses, out)
                : Sheets.tsv(variables, rows, losses, out);
    }

    private Format chosen(Session session) {
        return Optional.ofNullable(format)
                .or(() -> Optional.ofNullable(out).flatMap(Format::of))
                .orElse(session.format());
    }

    private Reply reply(Result result, Session session) {
        Reply table = Answers.reply(result, session.prefixes());
        UserFile file = out;
        Format chosen = chosen(session);
        var losses = new Losses(chosen.lang());
        OutputFile.Content content = writer -> {
            switch (chosen) {
                case TABLE -> Page.write(table.text(), writer);
                case CSV, TSV -> {
                    Result.Rows rows = rows(result);
                    sheet(chosen, rows.variables(), rows.rows().iterator(), losses, writer);
                }
                case JSON -> {
                    Result flat = result instanceof Result.Triples ? rows(result) : result;
                    writer.write(Json.line(Answers.reply(flat, session.prefixes())
                                    .json()
                                    .get()) + "\n");
                }
                case TURTLE -> turtle(losses.writable(graph(result)), session.prefixes(), writer);
            }
        };
        if (file == null) {
            return chosen == Format.TABLE && session.format() == Format.TABLE
                    ? table
                    : document(table, content, losses);
        }
        session.desk().write(file, content);
        long size = result instanceof Result.Triples triples
                ? triples.graph().size()
                : rows(result).rows().size();
        return wrote(size, result instanceof Result.Triples ? "triple" : "row", file, chosen)
                .warning(losses.warnings());
    }

    /** The document is written at once, because only then are its losses known. */
    private static Reply document(Reply table, OutputFile.Content content, Losses losses) {
        var text = new StringWriter();
        try {
            content.writeTo(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Reply.of(table.json(), page -> page.document(out -> out.append(text.getBuffer())))
                .warning(losses.warnings());
    }

    private static Reply wrote(long size, String unit, UserFile file, Format chosen) {
        return Reply.of(
                () -> Json.object("file", file.name(), "format", chosen.toString(), unit + "s", size),
                page -> page.line("wrote " + Text.count(size, unit) + " to " + file + " as " + chosen));
    }

    private static Result.Rows rows(Result result) {
        if (result instanceof Result.Truth truth) {
            Var answer = Var.alloc("boolean");
            return new Result.Rows(
                    List.of(answer),
                    List.of(BindingFactory.binding(
                            answer, NodeValue.booleanReturn(truth.value()).asNode())));
        }
        if (result instanceof Result.Triples triples) {
            List<Var> parts = Var.varList(List.of("subject", "predicate", "object"));
            return new Result.Rows(
                    parts,
                    triples.graph().stream()
                            .map(triple -> BindingFactory.binding(
                                    parts.get(0), triple.getSubject(),
                                    parts.get(1), triple.getPredicate(),
                                    parts.get(2), triple.getObject()))
                            .toList());
        }
        return (Result.Rows) result;
    }

    /** Rows and truths are written in the result-set vocabulary of the W3C's test suite. */
    private static Graph graph(Result result) {
        if (result instanceof Result.Rows rows) {
            return RDFOutput.encodeAsModel(ResultSet.adapt(
                            RowSetStream.create(rows.variables(), rows.rows().iterator())))
                    .getGraph();
        }
        return result instanceof Result.Triples triples
                ? triples.graph()
                : RDFOutput.encodeAsModel(((Result.Truth) result).value()).getGraph();
    }

    private static void turtle(Graph graph, Prefixes prefixes, Writer out) {
        Map<String, String> known = new TreeMap<>(graph.getPrefixMapping().getNsPrefixMap());
        known.putAll(prefixes.asMap());
        TurtleWriter.write(graph, known, out);
    }
}
