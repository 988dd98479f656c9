package org.kith.testbed.topology;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A line cut at its semicolons or tabs, with the empty cells kept. There are none if only spaces separate it. */
record Cells(List<String> texts, boolean tabbed) {
    /** Spreadsheets add semicolons and quotes, and BRITE's C++ writer adds NUL bytes. */
    private static final CharMatcher BLANK =
            CharMatcher.whitespace().or(CharMatcher.javaIsoControl()).or(CharMatcher.anyOf(";\"\uFEFF\u200B"));

    /** A node's or an edge's type, which is longer than the direction U or D. */
    private static final Pattern TYPE = Pattern.compile("(?s)\\p{L}.+");

    /** Only the type and the direction follow the numbers. */
    private static final int WORD_COLUMNS = 2;

    static Cells of(String line) {
        for (char separator : new char[] {';', '\t'}) {
            List<String> texts = Splitter.on(separator).trimResults(BLANK).splitToList(line);
            if (texts.size() > 1
                    && texts.stream().filter(text -> !text.isEmpty()).limit(1).allMatch(BLANK::matchesNoneOf)) {
                return new Cells(texts, separator == '\t');
            }
        }
        return new Cells(List.of(), false);
    }

    static List<String> words(String text) {
        return Splitter.on(BLANK).omitEmptyStrings().splitToList(text);
    }

    /** How many empty cells the line starts with. */
    int indent() {
        return (int) texts.stream().takeWhile(String::isEmpty).count();
    }

    /**
     * The row's columns with each number in the place of its cell, or nothing if the line is no row of a spreadsheet.
     *
     * @param numbers how many numbers a row starts with
     * @param indent how many empty cells all rows of the section start with
     */
    Optional<List<String>> columns(int numbers, int indent) {
        List<String> row = hasType(texts, numbers) ? texts : texts.subList(indent, texts.size());
        if (row.isEmpty() || (tabbed && isPadded(row, numbers))) {
            return Optional.empty();
        }
        return Optional.of(Stream.concat(
                        row.stream().limit(numbers), row.stream().skip(numbers).flatMap(text -> words(text).stream()))
                .toList());
    }

    /** Whether the tabs only line the columns up, as in a file edited by hand. In doubt they separate cells. */
    private static boolean isPadded(List<String> row, int numbers) {
        if (hasType(row, numbers)) {
            return false;
        }
        String line = BLANK.trimTrailingFrom(String.join("\t", row));
        List<String> used = Splitter.on('\t').splitToList(line);
        List<String> words = words(line);
        return hasType(words, numbers)
                || (used.size() < numbers && !used.contains("") && words.size() >= numbers)
                || used.size() > numbers + WORD_COLUMNS;
    }

    private static boolean hasType(List<String> row, int column) {
        return column < row.size() && TYPE.matcher(row.get(column)).matches();
    }
}
