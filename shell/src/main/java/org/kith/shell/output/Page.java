package org.kith.shell.output;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jline.utils.AttributedStyle;

/** Where a reply writes its text. Nothing that is passed in reaches the terminal as a control character. */
public final class Page {
    private static final int BAR = 40;
    private static final int MEASURED_ROWS = 10_000;

    private static final Pattern FIELD = Pattern.compile("[^\t\r\n]+|\r(?!\n)");

    public enum Style {
        PLAIN,
        HEADING,
        ASIDE,
        /** A line of a document such as CSV, with its own line end. */
        DOCUMENT,
        /** A table's heading, on a page that {@linkplain #capture captures}. */
        COLUMNS,
        /** One of that table's rows. */
        CELLS
    }

    /** One line, before control characters are escaped and the style is applied. */
    public record Row(Style style, String text, List<String> cells) {
        public Row(Style style, String text) {
            this(style, text, List.of());
        }

        /** Without a line end, and with tabs between any cells. */
        public String line() {
            return cells.isEmpty() ? CharMatcher.anyOf("\r\n").trimTrailingFrom(text) : String.join("\t", cells);
        }
    }

    private final int width;
    private final Consumer<Row> sink;
    private boolean holdsDocument;
    private boolean captures;

    private Page(int width, Consumer<Row> sink) {
        this.width = width;
        this.sink = sink;
    }

    /** @param width {@link Integer#MAX_VALUE} for a file or a pipe, and anything else for a terminal */
    static Page on(PrintWriter out, int width, boolean styled) {
        return new Page(width, row -> out.print(show(row, width != Integer.MAX_VALUE, styled)));
    }

    /** A page whose rows are to be shown elsewhere. */
    public static Page into(int width, Consumer<Row> sink) {
        return new Page(width, sink);
    }

    /** A page that leaves tables in cells, so that they can be filtered before they are {@linkplain #replay laid out}. */
    public static Page capturing(Consumer<Row> sink) {
        var page = new Page(Integer.MAX_VALUE, sink);
        page.captures = true;
        return page;
    }

    public static List<Row> capture(Consumer<Page> text) {
        List<Row> rows = new ArrayList<>();
        text.accept(capturing(rows::add));
        return rows;
    }

    public boolean isCapturing() {
        return captures;
    }

    /** Shows captured rows. */
    public void replay(List<Row> rows) {
        layOut(page -> rows.forEach(page::row), Integer.MAX_VALUE);
    }

    /** Shows captured rows as they are made. A table may be of any length, since its first rows set its columns. */
    public void stream(Consumer<Page> captured) {
        layOut(captured, MEASURED_ROWS);
    }

    private void layOut(Consumer<Page> captured, int measured) {
        if (captures) {
            captured.accept(this);
            return;
        }
        var layout = new TableLayout(this, measured);
        captured.accept(capturing(layout));
        layout.endTable();
    }

    /** This page, but for the rows that fail the test. */
    Page through(Predicate<Row> test) {
        return new Page(width, row -> {
            if (test.test(row)) {
                row(row);
            }
        });
    }

    /** Writes what a pipe would get. */
    public static void write(Consumer<Page> text, Writer out) throws IOException {
        OutputFile.inPieces(pieces ->
                        text.accept(new Page(Integer.MAX_VALUE, row -> pieces.accept(show(row, false, false)))))
                .writeTo(out);
    }

    public int width() {
        return width;
    }

    /** The columns that prose should fill. */
    public int proseWidth() {
        return Math.min(width, 100);
    }

    public void line(String text) {
        row(new Row(Style.PLAIN, text));
    }

    public void lines(String text) {
        text.lines().forEach(this::line);
    }

    public void heading(String text) {
        row(new Row(Style.HEADING, text));
    }

    public void aside(String text) {
        row(new Row(Style.ASIDE, text));
    }

    /** Prints nothing when there are no rows. */
    public void table(List<String> header, List<List<String>> rows) {
        if (captures) {
            row(new Row(Style.COLUMNS, "", List.copyOf(header)));
            rows.forEach(cells -> row(new Row(Style.CELLS, "", List.copyOf(cells))));
            return;
        }
        if (!rows.isEmpty()) {
            grid(header, rows);
        }
    }

    /** Shows a table, and returns its layout for any rows that follow. */
    Grid grid(List<String> header, List<List<String>> rows) {
        var grid = new Grid(header, rows, width);
        grid.lines(header).forEach(this::heading);
        aside(grid.rule());
        rows.forEach(row -> grid.lines(row).forEach(this::line));
        return grid;
    }

    /** One bar for each value from the first to the last that occurs; {@code counts[v]} is how often v does. */
    public void histogram(String value, String counted, long[] counts) {
        long total = Arrays.stream(counts).sum();
        long most = Arrays.stream(counts).max().orElse(0);
        int room = Math.max(1, Math.min(BAR, width - 30));
        int[] seen =
                IntStream.range(0, counts.length).filter(v -> counts[v] > 0).toArray();
        if (seen.length == 0) {
            return;
        }
        table(
                List.of(value, counted, "share", ""),
                IntStream.rangeClosed(seen[0], seen[seen.length - 1])
                        .mapToObj(v -> List.of(
                                Integer.toString(v),
                                Text.number(counts[v]),
                                Text.decimal(100.0 * counts[v] / total, 1) + "%",
                                "█".repeat((int) Math.ceil((double) room * counts[v] / most))))
                        .toList());
    }

    /** Text for programs to read. A file or a pipe gets it exactly, and what is said about it goes elsewhere. */
    public void document(OutputFile.Content content) {
        var lines = new DocumentLines(this);
        content.writeUnchecked(lines);
        lines.close();
    }

    boolean holdsDocument() {
        return holdsDocument;
    }

    public void row(Row row) {
        if (Thread.interrupted()) {
            throw new CancellationException();
        }
        holdsDocument |= row.style == Style.DOCUMENT;
        sink.accept(row);
    }

    private static String show(Row row, boolean terminal, boolean styled) {
        if (row.style == Style.DOCUMENT) {
            return terminal
                    ? FIELD.matcher(row.text)
                            .replaceAll(field -> Matcher.quoteReplacement(Text.escapeControls(field.group())))
                    : row.text;
        }
        String safe = Text.escapeControls(row.text);
        if (styled && row.style != Style.PLAIN) {
            AttributedStyle look = row.style == Style.HEADING ? AttributedStyle.BOLD : AttributedStyle.DEFAULT.faint();
            safe = "\033[" + look.toAnsi() + "m" + safe + "\033[0m";
        }
        return safe + System.lineSeparator();
    }
}
