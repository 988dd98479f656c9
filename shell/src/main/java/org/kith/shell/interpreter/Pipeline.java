package org.kith.shell.interpreter;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kith.shell.format.CsvWriter;
import org.kith.shell.format.Format;
import org.kith.shell.input.Redirection;
import org.kith.shell.input.UserFile;
import org.kith.shell.output.OutputFile;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.shell.output.StreamedList;

/** Takes a command's reply through the filters after it, and into a file. All of this happens at the user's end. */
final class Pipeline {
    private final List<Filters.Filter> filters;
    private final @Nullable UserFile file;
    private final boolean append;
    private final boolean json;

    /**
     * Checks the filters and the file first, so that a mistake in them does not waste a run of the command.
     *
     * @param json whether a file gets JSON unless its name asks for something else
     */
    Pipeline(Redirection tail, boolean json) {
        filters = tail.filters().stream().map(Filters::parse).toList();
        file = tail.file();
        append = tail.append();
        this.json = json;
        if (file != null) {
            OutputFile.check(file.path());
        }
    }

    /** A query that goes straight into a file answers in the format that the file's name suggests. */
    Format format(Format usual) {
        return file == null || !filters.isEmpty() ? usual : Format.of(file).orElse(usual);
    }

    Reply apply(Reply reply) {
        Reply result = reply;
        for (Filters.Filter filter : filters) {
            result = result.showing(filter.apply(result.text()));
        }
        if (file == null) {
            return result;
        }
        // A listing can be read only once, so it is asked. A filter that counts leaves no listing, and no document.
        StreamedList listing = reply.listing();
        return save(
                result,
                file,
                listing == null ? isDocument(result.text()) : listing.isDocument() && result.listing() != null);
    }

    private Reply save(Reply reply, UserFile into, boolean document) {
        Format format = Format.of(into).orElse(json ? Format.JSON : Format.TABLE);
        OutputFile.Content content;
        if (format == Format.JSON && !(Format.of(into).isPresent() && document)) {
            content = OutputFile.inPieces(out -> {
                reply.writeJson(out);
                out.accept("\n");
            });
        } else if ((format == Format.CSV || format == Format.TSV) && !document) {
            char between = format == Format.CSV ? ',' : '\t';
            content = OutputFile.inPieces(
                    out -> firstTable(reply.text(), cells -> out.accept(CsvWriter.line(cells, between))));
        } else {
            content = out -> Page.write(reply.text(), out);
        }
        if (append) {
            OutputFile.append(into.path(), content);
        } else {
            OutputFile.write(into.path(), content);
        }
        return reply.showing(Reply.line((append ? "added to " : "wrote ") + into, "file", into.name()));
    }

    private static boolean isDocument(Consumer<Page> text) {
        return Page.capture(text).stream().anyMatch(row -> row.style() == Page.Style.DOCUMENT);
    }

    /** Passes on the first table's heading and rows. Without a table, each line is one cell. */
    private static void firstTable(Consumer<Page> text, Consumer<List<String>> rows) {
        var tables = new AtomicInteger();
        FilterInput.readWhile(FilterInput.of(text), row -> {
            if (FilterInput.isHeading(row) && tables.incrementAndGet() > 1) {
                return false;
            }
            if (FilterInput.isHeading(row) || row.style() == Page.Style.CELLS) {
                rows.accept(row.cells());
            } else if (tables.get() == 0) {
                rows.accept(List.of(row.line()));
            }
            return true;
        });
    }
}
