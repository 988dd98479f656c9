package org.kith.shell.command.query;

import java.io.Writer;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.apache.jena.query.Query;
import org.jspecify.annotations.Nullable;
import org.kith.shell.format.AnswerListing;
import org.kith.shell.format.AnswerWriter;
import org.kith.shell.format.CsvWriter;
import org.kith.shell.format.Format;
import org.kith.shell.format.Losses;
import org.kith.shell.input.UserFile;
import org.kith.shell.output.OutputFile;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Session;
import org.kith.storage.Answer;
import org.kith.storage.QueryOptions;
import org.kith.storage.sparql.Result;
import picocli.CommandLine.Option;

/** The flags that say in which form an answer comes, and where it goes.  */
final class OutputFlags {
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
            return reply(answer.value(), session).about(answer);
        }
        var losses = Losses.of(chosen);
        Answer<Long> written = session.peer().select(query, options, rows -> {
            AtomicLong count = new AtomicLong();
            session.files()
                    .write(
                            file,
                            writer -> count.set(CsvWriter.write(chosen, query.getProjectVars(), rows, losses, writer)));
            return count.get();
        });
        return wrote(written.value(), "row", file, chosen)
                .warning(losses.warnings())
                .about(written);
    }

    private Format chosen(Session session) {
        return Optional.ofNullable(format)
                .or(() -> Optional.ofNullable(out).flatMap(Format::of))
                .orElse(session.format());
    }

    private Reply reply(Result result, Session session) {
        var answer = new AnswerWriter(result, session.prefixes());
        UserFile file = out;
        Format chosen = chosen(session);
        var losses = Losses.of(chosen);
        if (file != null) {
            session.files().write(file, writer -> answer.write(chosen, losses, writer));
            return wrote(answer.size(), answer.isGraph() ? "triple" : "row", file, chosen)
                    .warning(losses.warnings());
        }
        boolean document = chosen != Format.TABLE || session.format() != Format.TABLE;
        if (chosen != Format.TABLE && chosen != Format.JSON) {
            // The warnings are due before the document is shown, and only writing it finds them.
            OutputFile.Content trial = writer -> answer.write(chosen, losses, writer);
            trial.writeUnchecked(Writer.nullWriter());
        }
        BiConsumer<AnswerWriter, Page> text = document
                ? (part, page) -> page.document(writer -> part.write(chosen, Losses.of(chosen), writer))
                : AnswerWriter::print;
        Reply reply =
                Reply.of(answer::outline, page -> text.accept(answer, page)).warning(losses.warnings());
        return result instanceof Result.Truth ? reply : reply.streaming(new AnswerListing(answer, text, document));
    }

    private static Reply wrote(long size, String unit, UserFile file, Format chosen) {
        return Reply.line(
                "wrote " + Text.count(size, unit) + " to " + file + " as " + chosen,
                "file",
                file.name(),
                "format",
                chosen.toString(),
                unit + "s",
                size);
    }
}
