package org.kith.shell.output;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.jline.utils.AttributedStyle;

/** Where a reply writes its text. Nothing that is passed in reaches the terminal as a control character. */
public final class Page {
    private static final int BAR = 40;

    private final PrintWriter out;
    private final int width;
    private final boolean styled;

    Page(PrintWriter out, int width, boolean styled) {
        this.out = out;
        this.width = width;
        this.styled = styled;
    }

    /** The columns that prose should fill. */
    public int proseWidth() {
        return Math.min(width, 100);
    }

    public void line(String text) {
        print(text, AttributedStyle.DEFAULT);
    }

    public void lines(String text) {
        text.lines().forEach(this::line);
    }

    public void heading(String text) {
        print(text, AttributedStyle.BOLD);
    }

    void aside(String text) {
        print(text, AttributedStyle.DEFAULT.faint());
    }

    /** Prints nothing when there are no rows. */
    public void table(List<String> header, List<List<String>> rows) {
        if (rows.isEmpty()) {
            return;
        }
        var grid = new Grid(header, rows, width);
        grid.lines(header).forEach(this::heading);
        aside(grid.rule());
        rows.forEach(row -> grid.lines(row).forEach(this::line));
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

    private void print(String text, AttributedStyle style) {
        if (Thread.interrupted()) {
            throw new CancellationException();
        }
        String safe = Text.escapeControls(text);
        out.println(
                styled && !style.equals(AttributedStyle.DEFAULT)
                        ? "\033[" + style.toAnsi() + "m" + safe + "\033[0m"
                        : safe);
    }
}
