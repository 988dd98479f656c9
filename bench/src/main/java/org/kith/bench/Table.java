package org.kith.bench;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A Markdown table that also reads well as text. The first column names the row, and the others align right. */
final class Table {
    private final List<List<String>> rows = new ArrayList<>();

    Table(String... header) {
        rows.add(List.of(header));
    }

    /** Doubles get about three digits, and whole numbers get commas. Cells left out at the end stay empty. */
    void add(Object... cells) {
        List<String> row = new ArrayList<>(Stream.of(cells).map(Table::cell).toList());
        row.addAll(Collections.nCopies(rows.get(0).size() - row.size(), ""));
        rows.add(row);
    }

    static String cell(Object value) {
        if (value instanceof Double number) {
            return String.format(Locale.ROOT, number >= 100 ? "%,.0f" : number >= 10 ? "%.1f" : "%.2f", number);
        }
        return value instanceof Number whole ? String.format(Locale.ROOT, "%,d", whole.longValue()) : value.toString();
    }

    void print(PrintWriter out) {
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(column ->
                        rows.stream().mapToInt(row -> row.get(column).length()).reduce(2, Math::max))
                .toArray();
        out.println(line(rows.get(0), widths));
        out.println(IntStream.range(0, widths.length)
                .mapToObj(column -> "-".repeat(widths[column] + 1) + (column == 0 ? "-" : ":"))
                .collect(Collectors.joining("|", "|", "|")));
        rows.stream().skip(1).forEach(row -> out.println(line(row, widths)));
        out.println();
        out.flush();
    }

    private static String line(List<String> row, int[] widths) {
        return IntStream.range(0, widths.length)
                .mapToObj(
                        column -> String.format("%" + (column == 0 ? "-" : "") + widths[column] + "s", row.get(column)))
                .collect(Collectors.joining(" | ", "| ", " |"));
    }
}
