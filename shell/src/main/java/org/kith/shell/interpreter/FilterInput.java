package org.kith.shell.interpreter;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.kith.shell.output.Page;

/** Selects what filters work on, as a reply's text is produced: the rows of its tables, or its lines if it has none. */
final class FilterInput implements Consumer<Page.Row> {
    /** After this many lines without a table, the text is treated as plain lines. */
    private static final int LOOKAHEAD = 10_000;

    private enum Form {
        UNKNOWN,
        TABLES,
        LINES
    }

    /** Thrown to stop producing a text once its reader has had enough. */
    private static final class Enough extends RuntimeException {
        private static final long serialVersionUID = 1;

        Enough() {
            super(null, null, false, false);
        }
    }

    private final Consumer<Page.Row> sink;
    private final List<Page.Row> lines = new ArrayList<>();
    private Form form = Form.UNKNOWN;
    private boolean hasHeading;

    private FilterInput(Consumer<Page.Row> sink) {
        this.sink = sink;
    }

    /** A text with only the items of another, and its tables' headings. */
    static Consumer<Page> of(Consumer<Page> text) {
        return page -> {
            var items = new FilterInput(page::row);
            text.accept(Page.capturing(items));
            // The one line under an empty table is no item: it says "0 rows".
            if (!(items.hasHeading && items.lines.size() == 1)) {
                items.lines.forEach(page::row);
            }
        };
    }

    /** Passes rows to the reader until it returns false. The rest of the text is never produced. */
    static void readWhile(Consumer<Page> text, Predicate<Page.Row> reader) {
        var enough = new Enough();
        try {
            text.accept(Page.capturing(row -> {
                if (!reader.test(row)) {
                    throw enough;
                }
            }));
        } catch (Enough e) {
            if (!e.equals(enough)) {
                throw e;
            }
        }
    }

    static boolean isHeading(Page.Row row) {
        return row.style() == Page.Style.COLUMNS;
    }

    @Override
    public void accept(Page.Row row) {
        if (isHeading(row)) {
            hasHeading = true;
            sink.accept(row);
        } else if (form == Form.LINES) {
            sink.accept(row);
        } else if (row.style() == Page.Style.CELLS) {
            form = Form.TABLES;
            lines.clear();
            sink.accept(row);
        } else if (form == Form.UNKNOWN) {
            lines.add(row);
            if (lines.size() == LOOKAHEAD) {
                form = Form.LINES;
                lines.forEach(sink);
                lines.clear();
            }
        }
    }
}
