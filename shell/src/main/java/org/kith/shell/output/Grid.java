package org.kith.shell.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jline.utils.WCWidth;

/** Lays out a table within a width. A cell that is too wide wraps, so that nothing is cut off. */
final class Grid {
    private static final String GAP = "  ";
    private static final int NARROWEST = 6;

    /** Where lines have no limit, one long literal must not pad every row to its length. */
    private static final int WIDEST_PADDING = 120;

    private static final Pattern NUMBER = Pattern.compile("([-+]?[\\d,.]*\\d%?|-)?");

    private final List<String> header;
    private final int[] widths;
    private final boolean[] holdsText;
    private final boolean wraps;

    Grid(List<String> header, List<List<String>> rows, int width) {
        this.header = header;
        widths = header.stream().mapToInt(Grid::columns).toArray();
        holdsText = new boolean[widths.length];
        wraps = width != Integer.MAX_VALUE;
        for (List<String> row : rows) {
            for (int i = 0; i < widths.length; i++) {
                widths[i] = Math.max(widths[i], columns(Text.escapeControls(row.get(i))));
                holdsText[i] = holdsText[i] || !NUMBER.matcher(row.get(i)).matches();
            }
        }
        int limit = wraps ? width : WIDEST_PADDING;
        while (limit > NARROWEST && widthWithin(limit) > width) {
            limit--;
        }
        for (int i = 0; i < widths.length; i++) {
            widths[i] = Math.min(widths[i], limit);
        }
    }

    private int widthWithin(int limit) {
        return Arrays.stream(widths).map(w -> Math.min(w, limit) + GAP.length()).sum() - GAP.length();
    }

    String rule() {
        return IntStream.range(0, widths.length)
                .mapToObj(i -> (header.get(i).isEmpty() ? " " : "─").repeat(widths[i]))
                .collect(Collectors.joining(GAP))
                .stripTrailing();
    }

    List<String> lines(List<String> row) {
        List<List<String>> cells = IntStream.range(0, widths.length)
                .mapToObj(i -> pieces(Text.escapeControls(row.get(i)), wraps ? widths[i] : Integer.MAX_VALUE))
                .toList();
        int height = cells.stream().mapToInt(List::size).max().orElse(1);
        List<String> lines = new ArrayList<>();
        for (int depth = 0; depth < height; depth++) {
            var line = new StringJoiner(GAP);
            for (int i = 0; i < widths.length; i++) {
                String piece = depth < cells.get(i).size() ? cells.get(i).get(depth) : "";
                String padding = " ".repeat(Math.max(0, widths[i] - columns(piece)));
                line.add(holdsText[i] ? piece + padding : padding + piece);
            }
            lines.add(line.toString().stripTrailing());
        }
        return lines;
    }

    /** Breaks after a space or a slash where one is in the later half of the line. */
    private static List<String> pieces(String cell, int width) {
        List<String> pieces = new ArrayList<>();
        int start = 0;
        int at = 0;
        int used = 0;
        int pause = 0;
        while (at < cell.length()) {
            int c = cell.codePointAt(at);
            used += WCWidth.wcwidth(c);
            if (used > width && at > start) {
                at = pause > start ? pause : at;
                pieces.add(cell.substring(start, at));
                start = at;
                used = 0;
            } else {
                at += Character.charCount(c);
                pause = (c == ' ' || c == '/') && used > width / 2 ? at : pause;
            }
        }
        pieces.add(cell.substring(start));
        return pieces;
    }

    private static int columns(String text) {
        return text.codePoints().map(WCWidth::wcwidth).sum();
    }
}
