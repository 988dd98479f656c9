package org.kith.shell.command;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.kith.shell.output.Page;

/** Picks out of a reply's text, as it is made, what filters work on: the rows of its tables or, without any, its lines. */
final class Items implements Consumer<Page.Row> {
    /** A text that has so many lines and no table yet is taken to be made of lines. */
    private static final int LOOKAHEAD = 10_000;

    private enum Form {
        UNKNOWN,
        TABLES,
        LINES
    }

    /** Ends a text whose reader wants no more. */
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

    private Items(Consumer<Page.Row> sink) {
        this.sink = sink;
    }

    /** A text with only the items of another, and its tables' headings. */
    static Consumer<Page> of(Consumer<Page> text) {
        return page -> {
            var items = new Items(page::row);
            text.accept(Page.capturing(items));
            // The one line under an empty table is no item: it says "0 rows".
            if (!(items.hasHeading && items.lines.size() == 1)) {
                items.lines.forEach(page::row);
            }
        };
    }

    /** Gives a text's rows until the reader says no. The rest of it is not even made. */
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
