package org.kith.shell.command;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Progress;
import org.kith.shell.input.Tail;
import org.kith.shell.input.UserFile;
import org.kith.shell.output.Json;
import org.kith.shell.output.OutputFile;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.storage.read.Documents;
import org.kith.storage.read.ReadOptions;

/** Takes a command's reply through the filters after it, and into a file. All of this happens at the user's end. */
final class Pipeline {
    private final List<Filters.Filter> filters;
    private final @Nullable UserFile file;
    private final boolean append;
    private final boolean json;

    /**
     * Fails now on whatever can be known to be wrong, so that the command is not run in vain.
     *
     * @param json whether a file gets JSON unless its name asks for something else
     */
    Pipeline(Tail tail, boolean json) {
        filters = tail.filters().stream().map(Filters::parse).toList();
        file = tail.file();
        append = tail.append();
        this.json = json;
        if (file != null) {
            OutputFile.check(file.path());
        }
    }

    /** A query that goes straight into a file answers in the format that the file's name suggests. */
    Desk desk(Desk desk) {
        return file == null || !filters.isEmpty()
                ? desk
                : Format.of(file)
                        .<Desk>map(format -> new Reformatted(desk, format))
                        .orElse(desk);
    }

    Reply apply(Reply reply) {
        Reply result = reply;
        for (Filters.Filter filter : filters) {
            Reply filtered = filter.apply(Page.capture(result.text()));
            result = reply.showing(filtered.json(), filtered.text());
        }
        return file == null ? result : save(result, file);
    }

    private Reply save(Reply reply, UserFile into) {
        List<Page.Row> rows = Page.capture(reply.text());
        Format format = Format.of(into).orElse(json ? Format.JSON : Format.TABLE);
        List<List<String>> table = firstTable(rows);
        OutputFile.Content content;
        if (format == Format.JSON && !(Format.of(into).isPresent() && isDocument(rows))) {
            content = out -> out.write(Json.line(reply.json().get()) + "\n");
        } else if ((format == Format.CSV || format == Format.TSV) && !isDocument(rows)) {
            content = out -> Sheets.cells(table, format == Format.CSV ? ',' : '\t', out);
        } else {
            content = out -> Page.write(page -> page.replay(rows), out);
        }
        if (append) {
            OutputFile.append(into.path(), content);
        } else {
            OutputFile.write(into.path(), content);
        }
        return reply.showing(
                () -> Json.object("file", into.name()), page -> page.line((append ? "added to " : "wrote ") + into));
    }

    private static boolean isDocument(List<Page.Row> rows) {
        return rows.stream().anyMatch(row -> row.style() == Page.Style.DOCUMENT);
    }

    /** With its heading. Where there is none, each line is one cell. */
    private static List<List<String>> firstTable(List<Page.Row> rows) {
        int start = Iterables.indexOf(rows, row -> row.style() == Page.Style.COLUMNS);
        if (start < 0) {
            return Lists.transform(rows, row -> List.of(row.line()));
        }
        return Stream.concat(
                        Stream.of(rows.get(start)),
                        rows.stream().skip(start + 1L).takeWhile(row -> row.style() == Page.Style.CELLS))
                .map(Page.Row::cells)
                .toList();
    }

    private record Reformatted(Desk desk, Format format) implements Desk {
        @Override
        public Progress progress() {
            return desk.progress();
        }

        @Override
        public String text(UserFile file, Consumer<String> warnings) {
            return desk.text(file, warnings);
        }

        @Override
        public Documents documents(List<UserFile> files, ReadOptions options) {
            return desk.documents(files, options);
        }

        @Override
        public void write(UserFile file, OutputFile.Content content) {
            desk.write(file, content);
        }
    }
}
