package org.kith.testbed.report;

import com.google.common.base.CharMatcher;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rows of cells under a header. */
public record DataTable(List<String> header, List<List<String>> rows) {
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,20}(\\.\\d+)?");
    private static final CharMatcher NEEDS_QUOTES = CharMatcher.anyOf(",;\"\t\r\n");

    /** A number as a CSV cell, to seven digits. NaN is the empty cell. */
    public static String cell(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value, new MathContext(7)).stripTrailingZeros().toPlainString()
                : "";
    }

    /** Whether a cell is a plain decimal number. */
    public static boolean isNumber(String cell) {
        return NUMBER.matcher(cell).matches();
    }

    /**
     * As in RFC 4180. A cell that is no plain number and does not start with a letter gets an apostrophe in front, so
     * that no spreadsheet takes it for a formula, a date or a number with commas.
     */
    public String csv() {
        return Stream.concat(Stream.of(header), rows.stream())
                .map(row -> row.stream().map(DataTable::field).collect(Collectors.joining(",", "", "\r\n")))
                .collect(Collectors.joining());
    }

    private static String field(String cell) {
        String text = cell.isEmpty() || isNumber(cell) || Character.isLetter(cell.codePointAt(0)) ? cell : "'" + cell;
        return NEEDS_QUOTES.matchesAnyOf(text) ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
