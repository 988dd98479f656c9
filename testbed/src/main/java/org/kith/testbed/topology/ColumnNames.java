package org.kith.testbed.topology;

import com.google.common.collect.Comparators;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Rows that name the columns, or give their units, as people add them to a BRITE file in a spreadsheet. */
final class ColumnNames {
    /** The columns that change the topology if they are swapped, in BRITE's order. */
    private static final List<String> ORDER = List.of("x", "y", "from", "to", "length", "delay", "bandwidth");

    private static final Pattern WORD = Pattern.compile("[a-z]+");
    private static final int MIN_NAMES = 2;

    private ColumnNames() {}

    /**
     * The rows of a section without those of names. Columns are read by position, so names that show another order are
     * refused.
     *
     * @param expected the section's columns, for that message
     */
    static List<BriteRow> remove(List<BriteRow> rows, String expected) {
        return rows.stream()
                .dropWhile(row -> isNames(row, expected) || !row.hasNumber())
                .filter(row -> !isNames(row, expected))
                .toList();
    }

    private static boolean isNames(BriteRow row, String expected) {
        if (row.hasNumber()) {
            return false;
        }
        List<Integer> places = WORD.matcher(String.join(" ", row.columns()).toLowerCase(Locale.ROOT))
                .results()
                .map(MatchResult::group)
                .map(word -> ORDER.indexOf(word.equals("bw") ? "bandwidth" : word))
                .filter(place -> place >= 0)
                .distinct()
                .toList();
        if (!Comparators.isInOrder(places, Comparator.naturalOrder())) {
            throw row.error("the columns are not in BRITE's order; arrange them as '" + expected + "'");
        }
        return places.size() >= MIN_NAMES;
    }
}
